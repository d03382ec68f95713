import pytest

from tests.hacks.tiny import collection_at


@pytest.fixture
def collection(tmp_path):
    return collection_at(tmp_path / "lab")


@pytest.fixture
def hacks(collection):
    return collection.root / "hacks"
