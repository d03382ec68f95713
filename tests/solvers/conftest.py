import pytest

from tests.hacks.conftest import collection, hacks  # noqa: F401


@pytest.fixture
def own_cache(tmp_path, monkeypatch):
    monkeypatch.setenv("HACKLAB_CACHE", str(tmp_path / "cache"))
    return tmp_path / "cache"
