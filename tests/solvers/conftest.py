import pytest

from tests.solvers.tiny import shelf_at


@pytest.fixture
def shelf(tmp_path):
    return shelf_at(tmp_path / "lab")


@pytest.fixture
def hacks(shelf):
    return shelf.root / "hacks"


@pytest.fixture
def own_cache(tmp_path, monkeypatch):
    monkeypatch.setenv("HACKLAB_CACHE", str(tmp_path / "cache"))
    return tmp_path / "cache"
