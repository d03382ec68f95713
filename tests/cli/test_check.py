"""The command, on a small C++ base whose builds cost next to nothing."""

import json
import re
from pathlib import Path

import pytest

from hacklab import Lab
from hacklab.check import checking
from hacklab.common import native
from tests.check.planted import plant

pytestmark = pytest.mark.skipif(not native.compiler(), reason="needs a C++ compiler")

SOURCE = Path(__file__).parent.parent / "solvers" / "build" / "tiny_cpp"
TRUE_FIRST = ("policy.h", "= 0", "= 1")
ONE_SIDED = ("solver.cpp", "chosen[next] = -chosen[next];", "if (next < 3) chosen[next] *= -1;")
ENDLESS = ("solver.cpp", "    if (proof) {", "    for (volatile int i = 1; i;);\n    if (proof) {")


@pytest.fixture
def other(lab, monkeypatch):
    base = {"source": str(SOURCE), "build": "${CXX:-c++} -O1 solver.cpp -o solver"}
    base["run"] = "solver BENCHNAME PROOFFILE"
    (lab.root / "hacklab.yaml").write_text(json.dumps({"base": base}))
    for name, value in (
        ("other_base.TINY_FORMULAS", 12),
        ("other_base.SMALL_FORMULAS", 0),
        ("formulas.hard", lambda *_: []),
        ("programs.SECONDS", 0.5),
        ("shrinking.ROUNDS", 1),
    ):
        monkeypatch.setattr(f"hacklab.check.{name}", value)
    return Lab()


def test_a_failure_comes_with_a_command_that_replays_it(hacklab, other):
    plant(other, "mine", ONE_SIDED)
    said = hacklab("check mine --json")
    document = json.loads(said.out)
    assert (said.code, document["ok"], document["state"]) == (1, False, "unsound")
    assert document["edit_distance"] > 0 and len(document["problems"]) == 1
    assert Path(document["counterexample"]).is_relative_to(other.root)
    replay = document["findings"][0]["replay"].removeprefix("hacklab ")
    again = hacklab(replay)
    assert again.code == 1
    assert "may be the cause" in again.out and "solver.cpp:" in again.out
    plant(other, "twin", ONE_SIDED)
    assert other.last_check("twin").faults[0].replay == f"hacklab {replay}".replace("mine", "twin")
    assert hacklab("export mine --out out").code == 1
    plant(other, "mine", TRUE_FIRST)
    assert hacklab(replay).code == 0


def test_a_class_is_checked_and_ranked_with_a_line_for_each(hacklab, other):
    handins = {
        "ada": (TRUE_FIRST, "ok"),
        "bob": (ONE_SIDED, "unsound"),
        "cy": (ENDLESS, "endless"),
        "dee": (("policy.h", "= 0", "= oops"), "broken"),
        "eve": (("policy.h", "= 0", f"= /*{'x' * 1000}*/ 0"), "oversize"),
    }
    for name, (change, _) in handins.items():
        plant(other, name, change, folder="class")
    (other.root / "class" / "fay.patch").write_bytes(b"\0\1 no diff")
    said = hacklab("check class --report class.md --suite units --scrambles 0")
    assert said.code == 1
    report = (other.root / "class.md").read_text()
    for name, (_, state) in {**handins, "fay": (None, "broken")}.items():
        line = next(line for line in said.out.splitlines() if line.split()[:1] == [name])
        assert line.split()[2] == state
        rows = [row for row in report.splitlines() if row.startswith("|") and name in row]
        assert rows and ("never ran" in rows[0]) is (state != "ok")


def test_copies_are_checked_once_and_nothing_in_a_class_goes_unmentioned(
    hacklab, other, monkeypatch
):
    for name in ("ada", "bob"):
        plant(other, name, TRUE_FIRST, folder="class")
    plant(other, "al", ONE_SIDED, folder="class")
    for name in ("cy.zip", ".DS_Store", "d\nee.patch"):
        (other.root / "class" / name).write_bytes(b"PK\0")
    checked, check = [], checking.check

    def spy(home, name, *rest, **settings):
        checked.append(name)
        if name.endswith("al.patch"):
            raise RecursionError("too deep")
        return check(home, name, *rest, **settings)

    monkeypatch.setattr(checking, "check", spy)
    said = hacklab("check class --report class.md --suite units --scrambles 0")
    assert checked == ["class/ada.patch", "class/al.patch"]
    assert re.search("cy +– +missing +cy.zip: the archive is damaged", said.out)
    assert "Same as ada." in said.out
    report = (other.root / "class.md").read_text()
    assert "The same as ada, with the same runs: bob." in report
    assert "RecursionError: too deep" in report
    assert re.search("\nd ee never ran: broken: (line 1: )?this is not text", report)
    assert "never ran" not in said.out


def test_no_hack_is_blamed_for_a_base_that_does_not_build(hacklab, other):
    plant(other, "ada", TRUE_FIRST, folder="class")
    settings = other.root / "hacklab.yaml"
    settings.write_text(settings.read_text().replace("${CXX:-c++}", "false"))
    said = hacklab("check class")
    assert (said.code, said.out) == (2, "") and "even without a hack" in said.err
    assert Lab().last_check("class/ada.patch") is None


@pytest.mark.parametrize(
    "line",
    ["lbd --report x.foo", "lbd ema --replay x", "lbd --suite smoke", "lbd --track x", "lbdd"],
)
def test_bad_usage_is_refused_before_any_work(hacklab, line):
    said = hacklab(f"check {line}")
    assert (said.code, said.out) == (2, "")
