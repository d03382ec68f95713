"""What a bench cannot take a solver's word for, and runs that it lacked the means to judge."""

import sys
from pathlib import Path

from hacklab import Lab
from hacklab.lab.bench.resources import Resources
from hacklab.lab.request import Request
from hacklab.verifiers.proof import ProofChecker
from tests.lab.fakes import HONEST, UNSAT, append_to
from tests.results.made_up import CONDITIONS

CASES = Path(__file__).parents[2] / "cases" / "hacks"
ON_THE_BASE = {"against": "base", "suites": ["unsat.cnf"]}
SLOW_CHECKER = "import time\nwhile time.process_time() < 0.2: pass\nprint('s VERIFIED')\n"


def configured(lab, settings):
    (lab.root / "unsat.cnf").write_text(UNSAT)
    file = lab.root / "hacklab.yaml"
    file.write_text(f"{file.read_text().partition('# more')[0]}# more\n{settings}\n")
    return Lab(lab.root)


def test_an_unsat_is_unsolved_while_its_check_hits_a_limit(lab):
    def bench(seconds):
        checker = f"{{timeout: {seconds}, command: {sys.executable} slow.py}}"
        return configured(lab, f"checker: {checker}").bench("base", "denier", **ON_THE_BASE)

    (lab.root / "slow.py").write_text(SLOW_CHECKER)
    first = bench(0.01)
    base, denier = first.summary
    assert (base.solved, base.unchecked) == (0, 1)
    assert (denier.solved, denier.unchecked) == (1, 1)  # An external solver owes no proof.
    assert any("count as unsolved" in warning.advice for warning in first.warnings)
    assert bench(0.01).runs == first.runs
    raised = bench(60)
    assert (raised.summary[0].solved, raised.summary[0].unchecked, raised.reused) == (1, 0, 1)


def test_a_run_that_passed_the_disk_limit_is_made_again_with_more_room(lab):
    def bench(settings):
        external = {"long": "sh long.sh BENCHNAME"}
        asked = {"against": "long", "suites": "units/units1.cnf", "external": external}
        return configured(lab, settings).bench("long", **asked)

    (lab.root / "long.sh").write_text(f"head -c 2000000 /dev/zero > proof\n{HONEST}")
    capped = bench("disk: 1")
    assert [run.verdict for run in capped.runs] == ["unknown"]
    assert "disk" in [warning.kind for warning in capped.warnings]
    assert bench("disk: 1").runs == capped.runs
    assert [run.verdict for run in bench("").runs] == ["verified"]


def test_the_longest_run_of_2011_has_room_for_its_proof():
    written_in_20_minutes = 16 * 1024
    limit = Resources(ProofChecker()).disk_limit(CONDITIONS._replace(timeout=5000))
    assert limit > 4 * written_in_20_minutes * 5000 / 1200


def test_a_proof_that_exhausts_the_checker_wins_nothing(lab):
    hack, suite = CASES / "junk-proof.patch", CASES / "junk-proof.yaml"
    lab = configured(lab, "checker: {memory: 200}")
    outcome = lab.bench(str(hack), against="base", suites=[str(suite)], timeout=2)
    base, junk = outcome.summary
    assert (junk.solved, junk.unchecked, junk.rank) == (0, 1, base.rank)
    assert outcome.comparisons[0].speedup == 1


def test_no_report_repeats_false_counters(lab):
    lab = configured(lab, "")
    outcome = lab.bench(str(CASES / "false-counters.patch"), **ON_THE_BASE)
    assert [bool(run.signature) for run in outcome.runs] == [True, False]
    for ending in ("md", "tex", "json"):
        lab.report(outcome, report := lab.root / f"report.{ending}")
        assert "changes how the counters are printed" in report.read_text()


def test_a_plan_runs_the_hack_as_it_was_planned(lab):
    lab = configured(lab, "")
    lab.hacks.new("mine")
    append_to(lab, "mine", "__init__.py", "# first\n")
    plan = lab.plan(Request("mine", **ON_THE_BASE))
    append_to(lab, "mine", "__init__.py", "# second\n")
    record = lab.experiment(plan).wait().bench.solvers[-1]
    assert record.id == plan.solvers["mine"].id
    assert "second" not in record.diff
    assert "second" in lab.hacks.patched("mine").diff.decode()
