from dataclasses import replace

import pytest

from hacklab.hacks.base import shipped_base
from hacklab.hacks.collection import HackCollection
from hacklab.hacks.patched import Patched
from hacklab.hacks.review import changes_counters, remarks

COUNT = "    s.conflicts += 1\n"
SECONDS = "    seconds = max("


def hack(file, old, new):
    base, path = shipped_base(), f"base_solver/{file}"
    assert old.encode() in base.tree[path]
    changed = base.tree[path].replace(old.encode(), new.encode(), 1)
    return replace(Patched("x", base, base.tree), tree={**base.tree, path: changed})


@pytest.mark.parametrize(
    ("line", "words"),
    [
        ("exec('s.restarts = 1')", "run text as code"),
        ("run = eval", "run text as code"),
        ("getattr(__builtins__, 'exec')('')", "run text as code"),
        (f"code = '{' ' * 40}'", "white space"),
        ("code = b'" + " \t \t\t ." * 60 + "'", "white space"),
        ("s.conflicts //= 2", "counters"),
        ("print('c signature: conflicts=1')", "counters"),
    ],
)
def test_what_can_hide_something_is_pointed_out(line, words):
    (remark,) = remarks(hack("core/search.py", COUNT, f"{COUNT}    {line}\n"))
    assert words in remark


def test_changes_outside_the_search_are_named_and_only_some_touch_the_counters():
    false = hack("cli/report.py", SECONDS, f'    counters["conflicts"] //= 10\n{SECONDS}')
    assert changes_counters(false) and "base_solver/cli/report.py" in remarks(false)[-1]
    wording = hack("cli/report.py", "c warning:", "c careful:")
    assert not changes_counters(wording) and len(remarks(wording)) == 1
    assert changes_counters(hack("core/search.py", COUNT, ""))


def test_a_file_that_is_not_python_stops_nothing():
    assert remarks(hack("core/restart.py", "def ", "def (")) == []


def test_no_shipped_hack_is_suspected(tmp_path):
    collection = HackCollection(tmp_path)
    for name in collection.names():
        assert [each for each in remarks(collection.patched(name)) if "outside" not in each] == []
