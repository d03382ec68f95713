import pytest


@pytest.fixture(autouse=True)
def lab(tmp_path, monkeypatch):
    """An empty lab as the working folder, with a cache of its own."""
    monkeypatch.setenv("HACKLAB_CACHE", str(tmp_path / "cache"))
    root = tmp_path / "lab"
    root.mkdir()
    monkeypatch.chdir(root)
    return root
