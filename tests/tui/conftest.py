import pytest

from hacklab import Lab
from tests.lab.fakes import furnish


@pytest.fixture
def lab(tmp_path, monkeypatch):
    monkeypatch.setenv("XDG_CONFIG_HOME", str(tmp_path / "config"))
    # A test that pauses in the editor should not start a compiler, unless it means to.
    monkeypatch.setattr("hacklab.tui.pages.edit_help.SECONDS_BEFORE_BUILDING", 3600)
    monkeypatch.delenv("NO_COLOR", raising=False)
    monkeypatch.chdir(furnish(tmp_path / "lab", instances=2))
    return Lab()
