import subprocess

from hacklab.common.scratch import scratch


def test_folders_inside_an_open_one_start_no_process_and_go_at_once(monkeypatch):
    with scratch() as outer:
        with monkeypatch.context() as patch:
            patch.setattr(subprocess, "Popen", None)
            with scratch() as inner:
                (inner / "closed").mkdir()
                (inner / "closed" / "file").touch()
                (inner / "closed").chmod(0)
        assert outer.exists() and not inner.exists()
    assert not outer.parent.exists()
