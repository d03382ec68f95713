import pytest

from tests.shipped_hacks.shipped import Library


@pytest.fixture(scope="session")
def library(tmp_path_factory):
    return Library(tmp_path_factory.mktemp("library"))
