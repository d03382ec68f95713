"""What a run, and a reader of the report, can learn of the instances."""

import re

import pytest

from hacklab.common.errors import InputError
from hacklab.lab.request import Request

SECRET = "blue marmot 4711"
SUITE = """\
instances:
  - {generate: planted, variables: 12, count: 2}
  - {generate: pigeonhole, holes: 3, choices: 3}
  - units/units5.cnf
"""
SPY = """echo "c $* $(readlink -f "$1") $(env | tr '\\n' ' ') $(grep -c '^c' "$1") comments"\n"""


@pytest.fixture
def suite(lab):
    (lab.root / "exam.yaml").write_text(SUITE)
    return "exam.yaml"


def test_a_secret_seed_draws_its_own_instances_and_always_the_same(lab, suite):
    public, first, again, other = (
        lab.plan(Request("twin", suites=suite, secret_seed=secret)).suite.instances
        for secret in (None, SECRET, f" {SECRET} ", "another")
    )
    assert first == again
    assert len({one.path.read_bytes() for one in (*public, *first, *other)}) == 12
    assert [one.name for one in first] == [one.name.replace("seed", "secret") for one in public]
    assert [one.status for one in first] == [one.status for one in public]


@pytest.mark.parametrize("settings", [{"seed": 86421}, {"secret_seed": SECRET}])
def test_a_run_learns_neither_the_seed_nor_which_instance_it_has(lab, suite, settings):
    (lab.root / "spy.sh").write_text(SPY)
    external = {"spy": "sh spy.sh BENCHNAME BENCHNAMENOPATH RANDOMSEED"}
    runs = lab.bench("spy", against="spy", external=external, suites=suite, **settings).runs
    seen = {re.sub(r"/tmp\w{8}\b", "", lab.output(run)) for run in runs}
    assert len(runs) == 4 and len(seen) == 1
    said = seen.pop()
    assert "instance.cnf 1 " in said and said.endswith(" 0 comments")
    assert "86421" not in said and "marmot" not in said


def test_no_report_prints_the_secret_or_a_seed_drawn_from_it(lab, suite, tmp_path):
    outcome = lab.bench("quitter", suites=suite, secret_seed=SECRET)
    for name in ("r.md", "r.json", "r.csv", "r.tex"):
        lab.report(outcome, tmp_path / name)
        text = (tmp_path / name).read_text()
        assert "marmot" not in text and not re.search(r"(?<![.\d])\d{17}", text)
    assert outcome.bench.command.endswith("--secret-seed '<secret>'")
    assert lab.resume(outcome.bench).request.secret_seed == SECRET
    with pytest.raises(InputError, match="secret seed is missing"):
        Request("twin", secret_seed="<secret>")
