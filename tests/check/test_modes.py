from hacklab.check.findings import Kind
from tests.check.planted import JUMP, plant
from tests.check.reading import compiling, found, sources

# Only the interpreter has the source's frames, so this tells the modes apart on purpose.
PARTING = f"""\
    if s.conflicts >= 37:
        s.minimized_literals += 1
        if not s.differ or "search.py" in sys._getframe().f_code.co_filename:
            s.decisions += 1
{JUMP}"""
SAME = "Compiled and interpreted, it makes the same search."


@compiling
def test_the_modes_are_compared_where_the_lines_run_and_the_parting_is_named(lab, little_work):
    plant(
        lab,
        "two",
        ("core/options.py", "    # Learning\n", '    differ: bool = option(True, "whether")\n'),
        ("core/search.py", JUMP, PARTING),
        ("core/search.py", "from ..native", "import sys\n\nfrom ..native"),
    )
    check = lab.check("two")
    parting = found(check, Kind.MODES)
    assert "they part at conflict 37." in parting.message and SAME not in check.passed
    assert sources(parting)[0] == "s.decisions += 1"
    assert "s.minimized_literals += 1" in sources(parting)

    assert SAME in lab.check("two:differ=false").passed
