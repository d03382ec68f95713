"""A hack that drops literals only after 60,000 conflicts."""

import shlex

import pytest

from hacklab.check import late_code
from hacklab.check.findings import Kind
from hacklab.common.errors import HackError
from tests.check.planted import JUMP, plant
from tests.check.reading import CASES, compiling, found, sources

GUILTY = "s.learnt.pop()"


@pytest.fixture
def late(lab, little_work):
    return lab.hacks.import_file(CASES / "unsound-late.patch")


@compiling
def test_a_check_goes_beyond_the_threshold_by_itself(lab, late):
    (fault,) = lab.check(late).faults
    assert (fault.kind, fault.place.source) == (Kind.PROOF, GUILTY)
    assert "which the checker cannot derive" in fault.message


@compiling
def test_once_a_bench_has_found_it_wrong_it_fails_and_is_not_exported(lab, late, monkeypatch):
    monkeypatch.setattr(late_code, "MOST_UNASKED", 0)
    unreached = found(lab.check(late), Kind.UNREACHED)
    assert sources(unreached) == [GUILTY]
    assert shlex.join(["hacklab", "check", late, "--conflicts", "65000"]) in unreached.message
    assert lab.last_check(late).ok

    (lab.root / "long.yaml").write_text("instances: [{generate: pigeonhole, holes: 9, choices: 8}]")
    (run,) = lab.bench(late, against=late, suites="long.yaml", scrambles=1, timeout=12).runs
    assert run.verdict == "wrong"
    assert lab.last_check(late).state == "unsound"
    with pytest.raises(HackError, match="A bench found it wrong on pigeonhole"):
        lab.export(late, "out")

    (fault,) = lab.check(late).faults
    assert fault.place.source == GUILTY and "A bench found this on pigeonhole" in fault.message
    assert fault.clauses <= lab.suite("long.yaml").instances[0].clauses


def test_a_wrong_run_stays_a_case_until_the_hack_is_mended(lab, little_work, monkeypatch):
    """The lie is outside the compiled units, so the base's builds serve."""
    monkeypatch.setattr("hacklab.check.own_base.OwnBaseSteps.examine", lambda _: None)

    def write(lie):
        model = "self.solvers[0].model()"
        plant(lab, "mine", ("tracks/sat.py", model, f"[{lie} for x in {model}]"))

    write("-x if len(self.solvers[0].model()) == 5 else x")
    assert lab.bench("mine", against="mine", suites="units/units5.cnf").any_wrong
    write("-x if 5 == len(self.solvers[0].model()) else x")
    assert lab.last_check("mine") is None
    (fault,) = lab.check("mine").faults
    assert "A bench found this on units5.cnf" in fault.message and fault.counterexample.exists()
    write("+x")
    assert "right on 1 instance on which another version was wrong" in lab.check("mine").passed[-1]
    assert lab.last_check("mine@1").state == "unsound"


def test_a_wrong_run_on_several_cores_counts_too(lab):
    lie = "print('s SATISFIABLE\\nv 1 -1 2 0')\nraise SystemExit(10)"
    plant(lab, "mine", ("__main__.py", "\n\n", f"\n{lie}\n\n"))
    assert lab.bench("mine:cores=2", against="mine:cores=2", suites="units/units2.cnf").any_wrong
    assert "--track parallel" in lab.last_check("mine").problems[0]


@pytest.mark.parametrize(
    ("condition", "thresholds"),
    [
        ("s.conflicts > 6e4", [60_000]),
        ("s.conflicts % (1 << 16) == 0 or s.conflicts > 70 * 1000", [65_536, 70_000]),
        ("s.variables > 50_000 or s.score_step > 1e100 or s.level > 9**9**9", []),
    ],
)
def test_thresholds_are_read_as_students_write_them(lab, condition, thresholds):
    name = plant(
        lab, "mine", ("core/search.py", JUMP, f"    if {condition}:\n        pass\n{JUMP}")
    )
    assert sorted(late_code._thresholds(lab.hacks.patched(name), 12_000)) == thresholds
