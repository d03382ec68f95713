import pytest

from hacklab import Lab
from tests.lab.fakes import furnish


@pytest.fixture
def lab(tmp_path, monkeypatch):
    monkeypatch.setenv("XDG_CONFIG_HOME", str(tmp_path / "config"))
    monkeypatch.delenv("NO_COLOR", raising=False)
    monkeypatch.chdir(furnish(tmp_path / "lab", instances=2))
    return Lab()
