from concurrent.futures import ThreadPoolExecutor

import pytest

from hacklab.common.atomic import made_once, replacing


def test_a_failed_write_keeps_the_old_file_and_leaves_no_draft(tmp_path):
    target = tmp_path / "file"
    target.write_text("old")
    with pytest.raises(OSError, match="disk full"), replacing(target) as draft:
        draft.write_text("half")
        raise OSError("disk full")
    assert target.read_text() == "old"
    assert list(tmp_path.iterdir()) == [target]


def test_an_entry_is_made_once_however_many_ask(tmp_path):
    calls = []

    def make(draft):
        calls.append(draft)
        draft.mkdir()
        (draft / "part").write_text("whole")

    with ThreadPoolExecutor(4) as pool:
        entries = list(pool.map(lambda _: made_once(tmp_path / "entry", make), range(8)))
    assert len(calls) == 1
    assert all((entry / "part").read_text() == "whole" for entry in entries)
