from hacklab.hacks.base import Base
from hacklab.hacks.hack import read_hack
from hacklab.hacks.rebase.__main__ import rebase_shipped
from hacklab.hacks.tree import write_tree
from tests.hacks.tiny import SEARCH, TREE, applied, changed, git, put_hack


def test_shipped_hacks_move_from_a_base_that_only_the_checkouts_history_has(tmp_path):
    write_tree(TREE, tmp_path)
    git(tmp_path, "init")
    git(tmp_path, "add", ".")
    git(tmp_path, "commit", "-m", "The first base")
    header = "# A remark\nbase: 0123456789abcdef\n\n"
    first = put_hack(tmp_path / "hacks", "first", changed("100", "50"), header)
    growth = put_hack(tmp_path / "hacks", "growth", changed("growth = 2", "growth = 4"), header)
    write_tree(new := changed("growth = 2", "growth = 3"), tmp_path)

    moved = {hack.name: bool(hack.conflicts) for hack in rebase_shipped(tmp_path)}
    assert moved == {"first": False, "growth": True}
    assert read_hack(first).header_text == f"# A remark\nbase: {Base(new).id}\n\n"
    assert applied(first.read_bytes(), new) == changed("100", "50", new)
    assert b"<<<<<<< today's base\n    growth = 3" in applied(growth.read_bytes(), new)[SEARCH]
