import shutil
from contextlib import suppress
from pathlib import Path

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from hacklab.common.errors import HackError, HacklabError, InputError
from hacklab.hacks.diff.writer import write_diff
from hacklab.hacks.hack import make_hack, parse_hack
from hacklab.hacks.header import Header
from hacklab.hacks.tree import read_tree, write_tree
from tests.hacks.tiny import ORDER, SEARCH, TREE, applied, changed, tool

PATH = Path("x.patch")
HACKED = changed("0.95", "0.8  # café")
DIFF = write_diff(TREE, HACKED)
FILE = "title: Décay\n\n" + DIFF.decode()
EVERY_KIND = {
    **changed("pass", "return 3", changed("keep = 0.5", "keep = 0.4", HACKED), ORDER),
    "base_solver/core/new.py": b"NEW = 1\n",
    "base_solver/core/empty.py": b"",
    "base_solver/core/an odd nämé.py": b"ODD = 1\r\n",
}
del EVERY_KIND["base_solver/native/__init__.py"], EVERY_KIND["base_solver/__init__.py"]
GIT = ("git", "-c", "user.name=Ada L", "-c", "user.email=ada@example.org")
needs_tools = pytest.mark.skipif(
    not all(map(shutil.which, ("git", "patch", "diff"))), reason="needs git, patch and diff"
)


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-be", "cp1252"])
@pytest.mark.parametrize("line_end", ["\n", "\r\n", "\r"])
@pytest.mark.parametrize("trim", [False, True])
def test_a_hack_applies_however_it_was_saved(encoding, line_end, trim):
    text = FILE.replace("\n \n", "\n\n").rstrip() if trim else FILE
    data = text.replace("\n", line_end).encode(encoding)
    assert applied(data) == HACKED
    assert parse_hack(data, PATH).header.title == "Décay"


def test_a_hack_copied_from_a_web_page_applies():
    pasted = "```diff\n" + FILE.replace(" ", "\u00a0") + "```\n"
    assert applied(pasted.encode()) == HACKED


def test_blank_context_lost_at_the_end_is_no_loss():
    assert DIFF.endswith(b"\n def restart():\n")
    hacked = changed("def decay():", "def decay(rate=1):")
    diff = write_diff(TREE, hacked)
    assert diff.endswith(b"\n \n \n")
    assert applied(diff.rstrip()) == hacked


def test_saving_never_trims_a_diff():
    diff = write_diff(TREE, changed("def decay():", "def decay(rate=1):"))
    assert make_hack(Header(title="t"), diff, PATH).data.endswith(diff)


@pytest.mark.parametrize(
    ("data", "message"),
    [
        (b"", "no unified diff"),
        (b"my hack makes it faster\n", "no unified diff"),
        (b"7c7\n<     return 0.95\n---\n>     return 0.8\n", "no unified diff"),
        (b"diff -r a/x.py b/x.py\n7c7\n< old\n---\n> new\n", "belongs to no hunk"),
        (DIFF[: DIFF.index(b"@@")], "no hunk"),
        (DIFF[: DIFF.index(b"---")], "no hunks"),
        (DIFF[DIFF.index(b"@@") :], "belongs to no hunk"),
        (DIFF[: DIFF.index(b"+    return")], f"hunk 1 of b/{SEARCH}"),
        (DIFF[: DIFF.index(b" def restart")], f"hunk 1 does not match {SEARCH}"),
        (DIFF + b"+    one_more()\n", f"line counts of hunk 1 of b/{SEARCH}"),
        (DIFF.replace(b"-    return 0.95", b"-    return 0.9"), f"hunk 1 does not match {SEARCH}"),
        (DIFF.replace(b"search.py", b"gone.py"), "no file base_solver/core/gone.py"),
        (DIFF + b"Only in new/base_solver/core: extra.py\n", "leaves out .*extra.py"),
        (b"Binary files a/base_solver/x.bin and b/base_solver/x.bin differ\n", "binary"),
        (b"diff --git a/base_solver/x b/base_solver/x\nGIT binary patch\nliteral 1\n", "binary"),
        (b"diff --git a/base_solver/x b/base_solver/x\nnew file mode 120000\n", "link"),
        (write_diff({}, {SEARCH: b"again\n"}), "cannot be added"),
        (write_diff({}, {f"{SEARCH}/below.py": b"x\n"}), "cannot be added"),
        (write_diff({}, {"base_solver/core": b"x\n"}), "cannot be added"),
        (write_diff({SEARCH: b'"""The search."""\n'}, {}), "holds more"),
    ],
)
def test_a_diff_that_cannot_be_applied_whole_is_refused(data, message):
    with pytest.raises(HackError, match=message) as refusal:
        applied(data)
    assert refusal.value.path == PATH


def test_a_failing_hunk_is_named_by_its_number_and_line():
    diff = write_diff(TREE, changed("keep +", "keep -", changed("The search", "Search")))
    with pytest.raises(HackError, match=f"hunk 2 does not match {SEARCH}") as refusal:
        applied(diff, changed("keep = 0.5", "keep = 1"))
    assert diff.split(b"\n")[refusal.value.line - 1].startswith(b"@@ -16")


@pytest.mark.parametrize(
    "path",
    [
        "../outside.py",
        "base_solver/../outside.py",
        "base_solver/core/../../../outside.py",
        "/tmp/outside.py",
        "hacklab/judge.py",
        "setup.py",
        "tests/base_solver/test_it.py",
        "base_solver/built/core.so",
        "base_solver/.git/config",
        "base_solver/core/__pycache__/search.pyc",
    ],
)
def test_a_path_outside_the_base_is_refused(path):
    with pytest.raises(HackError, match="outside the base"):
        applied(write_diff({}, {path: b"x = 1\n"}))
    with pytest.raises(HackError, match="outside the base"):
        applied(f"--- /dev/null\n+++ b/{path}\n@@ -0,0 +1 @@\n+x = 1\n".encode())


@pytest.mark.parametrize("name", ["../x.c", "a/../../x.c", "/tmp/x.c", "b/.git/config"])
def test_a_path_outside_another_base_is_refused(name):
    with pytest.raises(HackError, match="outside the base"):
        applied(f"--- /dev/null\n+++ {name}\n@@ -0,0 +1 @@\n+x\n".encode(), {"main.c": b""}, "")


def test_a_hunk_is_found_after_lines_have_moved():
    moved = changed('"""\n', '"""\n' + "# more\n" * 9)
    assert applied(DIFF, moved) == changed("0.95", "0.8  # café", moved)


@needs_tools
@pytest.mark.parametrize("command", [("git", "apply"), ("patch", "-p1", "--binary", "--batch")])
@pytest.mark.parametrize(
    "idea",
    [
        "Plain words,\n\n- and a list.",
        "As in:\n" + write_diff(TREE, changed("first = 100", "first = 7")).decode(),
        "Index: x\nPrereq: 9\n*** a\n--- b\n***************\n*** 1 ****\n",
        "Steps:\n1a\nfirst\n.\n3c3\n< a\n---\n> b",
        "odd: \"'#\t\x85\u2028\n--- a\r+++ b",
    ],
)
def test_git_and_patch_take_the_file_whatever_its_header_says(tmp_path, command, idea):
    header = Header("no: #1", "null", idea.strip(), "[1] 2009", "0123e45", {"luby": "false"})
    data = make_hack(header, write_diff(TREE, EVERY_KIND), PATH).data
    write_tree(TREE, tmp_path)
    tool(tmp_path, *command, stdin=data)
    assert read_tree(tmp_path) == applied(data) == EVERY_KIND
    assert parse_hack(data, PATH).header == header


@needs_tools
@pytest.mark.parametrize(
    "command",
    [
        "diff HEAD~",
        "diff HEAD~ -U0",
        "diff HEAD~ --no-renames",
        "diff HEAD~ --relative=base_solver/ -- base_solver/core/search.py base_solver/core/new.py",
        "-c diff.noprefix=true diff HEAD~",
        "-c diff.mnemonicPrefix=true diff HEAD~",
        "-c color.ui=always diff HEAD~",
        "format-patch -1 --stdout",
        "show",
    ],
)
def test_diffs_from_git_apply_under_any_setting(tmp_path, command):
    hacked = {**HACKED, "base_solver/core/new.py": b"NEW = 1\n"}
    if "relative" not in command:
        hacked["base_solver/core/heap.py"] = hacked.pop(ORDER)
    tool(tmp_path, "git", "init")
    for tree, message in ((TREE, "Base"), (hacked, "Décay sooner\n\nIt forgets: faster.")):
        shutil.rmtree(tmp_path / "base_solver", ignore_errors=True)
        write_tree(tree, tmp_path)
        tool(tmp_path, "git", "add", "-A")
        tool(tmp_path, *GIT, "commit", "-m", message)
    data = tool(tmp_path, "git", *command.split())
    assert applied(data) == hacked
    if "diff" not in command:
        assert parse_hack(data, PATH).header == Header(
            "Décay sooner", "Ada L", "It forgets: faster."
        )


@needs_tools
@pytest.mark.parametrize(
    ("folder", "old", "new"),
    [
        (".", "old", "new"),
        (".", "old/base_solver", "new/base_solver"),
        ("new", "../old/base_solver", "base_solver"),
        ("new", "base_solver.orig", "base_solver"),
        ("new", "{}/old", "{}/new"),
    ],
)
def test_diffs_of_two_folders_apply_whatever_their_prefixes(tmp_path, folder, old, new):
    hacked = {**HACKED, "base_solver/core/new.py": b"NEW = 1\n", "base_solver/top.py": b"T = 1\n"}
    del hacked[ORDER]
    write_tree(TREE, tmp_path / "old")
    write_tree({**hacked, "base_solver/__pycache__/x.pyc": b"\0"}, tmp_path / "new")
    if old.endswith(".orig"):
        shutil.copytree(tmp_path / "old/base_solver", tmp_path / "new" / old)
    names = old.format(tmp_path), new.format(tmp_path)
    assert applied(tool(tmp_path / folder, "diff", "-ruN", *names, allowed=(1,))) == hacked


@pytest.mark.parametrize("name", [SEARCH, "core/search.py", "search.py"])
def test_a_diff_against_a_backup_file_applies(name):
    hunks = DIFF[DIFF.index(b"@@") :]
    assert applied(f"--- {name}.orig\n+++ {name}\n".encode() + hunks) == HACKED


@pytest.mark.parametrize(
    ("header", "message"),
    [("version: 2\n", "Upgrade"), ("title: a\nauthr: b\n", "'author'"), ("title: [\n", "YAML")],
)
def test_a_bad_header_is_explained(header, message):
    with pytest.raises(InputError, match=message):
        parse_hack(header.encode() + DIFF, PATH)


def test_a_new_diff_leaves_the_header_as_it_was_typed():
    hack = parse_hack(b"# mine\ntitle:   Decay  # for now\nbase: old\n\n" + DIFF, PATH)
    assert hack.with_diff(b"", "new").data == b"# mine\ntitle:   Decay  # for now\nbase: new\n\n"


LINES = [b"a\n", b"b\n", b"\n", b" \n", b"-- x\n", b"++ y\n", b"@@ -1 +1 @@\n", b"c\r\n", b"\\ d"]
TEXTS = st.lists(st.sampled_from(LINES), max_size=14).map(b"".join)
TREES = st.fixed_dictionaries({}, optional={SEARCH: TEXTS, ORDER: TEXTS})


@settings(max_examples=300)
@given(TREES, TREES)
def test_a_written_diff_applies_again_and_gives_the_same_bytes(before, after):
    assert applied(b"title: t\n" + write_diff(before, after), before) == after


@settings(max_examples=300)
@given(st.integers(0, 900), st.integers(0, 30), st.binary(max_size=4))
def test_a_damaged_file_is_refused_or_stays_inside_the_base(start, length, junk):
    data = b"title: t\n" + write_diff(TREE, EVERY_KIND)
    with suppress(HacklabError):
        tree = applied(data[:start] + junk + data[start + length :])
        assert all(path.startswith("base_solver/") and ".." not in path.split("/") for path in tree)
