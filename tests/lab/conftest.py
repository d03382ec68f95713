import pytest

from hacklab import Lab
from tests.lab.fakes import furnish


@pytest.fixture
def lab(tmp_path, monkeypatch):
    monkeypatch.chdir(furnish(tmp_path / "mon café"))
    return Lab()
