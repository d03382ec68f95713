import pytest

from tests.suites.fetch.gbd_server import serving


@pytest.fixture
def database(monkeypatch):
    monkeypatch.setenv("no_proxy", "127.0.0.1")
    monkeypatch.delenv("HACKLAB_OFFLINE", raising=False)
    with serving() as database:
        yield database
