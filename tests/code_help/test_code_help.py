import pytest

from hacklab import Lab
from hacklab.code_help.imports import import_edit, missing_imports
from hacklab.code_help.marks import marks
from hacklab.code_help.names import Name, completions, definition
from hacklab.code_help.side_process import SideProcess
from hacklab.common.errors import Cancelled, InputError
from hacklab.lab.editing import Editing

PHASE = "base_solver/core/phase.py"
RETURN = "    return s.phases[v]\n"


@pytest.fixture(scope="module")
def editing(tmp_path_factory):
    lab = Lab(tmp_path_factory.mktemp("lab"))
    lab.hacks.new("mine")
    return Editing(lab.hacks, "mine")


def typed(editing, *lines):
    """The draft with these lines at the start of pick_phase, and the row of the first."""
    before, after = editing.read(PHASE).split(RETURN)
    new = "".join(f"    {line}\n" for line in lines)
    return editing.draft(PHASE, before + new + RETURN + after), before.count("\n")


def offered(editing, line):
    draft, row = typed(editing, line)
    return {each.name: each for each in completions(draft, (row, 4 + len(line)))}


def test_the_fields_of_s_come_with_their_types_and_comments(editing):
    names = offered(editing, "if s.")
    assert (names["values"].signature, names["values"].about) == (
        ": PerLit[i8]",
        "TRUE, FALSE or FREE",
    )
    assert "first restart" in names["rfirst"].about
    assert "conflicts" in names


def test_functions_are_offered_before_they_are_imported_and_in_a_broken_file(editing):
    names = offered(editing, "if (")
    assert names["count_levels"].module == ".trail"
    assert "LBD" in names["count_levels"].about
    assert (names["PerVar"].module, names["save_phases"].module) == ("..native", "")
    assert "run_search" not in names


def test_other_attributes_follow_from_types(editing):
    assert {"activity", "lits"} <= offered(editing, "s.arena[0].").keys()
    assert "zeros" in offered(editing, "s.trail.")["resize"].about


@pytest.mark.parametrize(
    ("line", "file", "starts"),
    [
        ("s.trail", "state.py", "trail:"),
        ("var", "literals.py", "def var("),
        ("count_levels", "trail.py", "def count_levels("),
    ],
)
def test_definitions(editing, line, file, starts):
    draft, row = typed(editing, line)
    found = definition(draft, (row, 3 + len(line)))
    assert found.path == f"base_solver/core/{file}"
    assert editing.read(found.path).split("\n")[found.line - 1].strip().startswith(starts)


def test_missing_imports_are_told_from_names_that_nothing_defines(editing):
    known, unknown = missing_imports(typed(editing, "x = sqrt(NONE) + len(nonsense)")[0])
    assert [(each.name, each.module) for each in known] == [("NONE", ".literals"), ("sqrt", "math")]
    assert unknown == ["nonsense"]


@pytest.mark.parametrize(
    ("text", "module", "wanted"),
    [
        ("from .b import B, z  # why\n", ".b", "from .b import B, n, z  # why\n"),
        ("from .b import (\n    a,\n    z,\n)\nx\n", ".b", "from .b import a, n, z\nx\n"),
        (
            "from .a import a\nfrom .c import c\n",
            ".b",
            "from .a import a\nfrom .b import n\nfrom .c import c\n",
        ),
        (
            '"""D."""\n\nfrom .a import a\n',
            "math",
            '"""D."""\n\nfrom math import n\n\nfrom .a import a\n',
        ),
        ('"""D."""\n\ndef f(:\n', ".b", '"""D."""\n\nfrom .b import n\n\ndef f(:\n'),
    ],
)
def test_an_import_goes_where_the_base_would_have_it(text, module, wanted):
    edit, lines = import_edit(text, Name("n", module=module)), text.splitlines(keepends=True)
    assert "".join([*lines[: edit.start], edit.lines, *lines[edit.end :]]) == wanted
    assert import_edit(wanted, Name("n", module=module)) is None


@pytest.mark.parametrize(
    ("line", "is_mistake", "words"),
    [
        ("x = nonsense", True, "nonsense is not defined"),
        ("s.flips += 1", True, "flips"),
        ("x = = 1", True, "syntax"),
        ("s.decisions += len({s.levels[var(lit)] for lit in s.learnt})", False, "count_levels"),
    ],
)
def test_a_line_is_marked_without_a_build(editing, line, is_mistake, words):
    draft, row = typed(editing, "s.decisions += 0", line)
    found = marks(draft, editing.original(PHASE))
    assert found.changes == {row + 1: "added", row + 2: "added"}
    (remark,) = found.remarks
    assert remark[:3] == (PHASE, row + 2, is_mistake)
    assert words in remark.message


def test_changed_and_removed_lines(editing):
    found = marks(editing.draft("notes.txt", "a\nB\nc\ne\n"), b"a\nb\nc\nd\ne\n")
    assert found.changes == {2: "changed", 3: "removed"}


def test_a_side_process_hands_back_results_and_errors_until_it_is_closed(editing):
    side = SideProcess()
    assert side.call(divmod, 7, 2) == (3, 1)
    with pytest.raises(InputError, match="cannot read"):
        side.call(missing_imports, typed(editing, "(")[0])
    side.close()
    with pytest.raises(Cancelled):
        side.call(divmod, 7, 2)
