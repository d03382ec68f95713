from dataclasses import replace

import pytest

from hacklab.common.words import Verdict
from hacklab.results.analysis.caution import Concern
from hacklab.results.analysis.warnings import Background
from hacklab.results.outcome import analyse
from hacklab.results.records import Host
from tests.results.made_up import CONDITIONS, bench, outcome, record, run, timed

CLEAN = timed(base=[4] * 20, hack=[2] * 20)
BOTH = bench("base", "hack")
ELSEWHERE = CONDITIONS._replace(timeout=5)


def all_with(**fields):
    return [replace(each, **fields) for each in CLEAN]


CASES = [
    ([], lambda: outcome(CLEAN)),
    (["unfinished"], lambda: outcome(CLEAN, finished=False)),
    (["short"], lambda: outcome(all_with(cpu=0.05, wall=0.5))),
    (["timeouts"], lambda: outcome(timed(base=[999] * 9, hack=[999] * 9))),
    (["busy"], lambda: outcome(all_with(wall=9))),
    (["busy"], lambda: analyse(BOTH, all_with(load=7), Background([Host("here", {"cores": 2})]))),
    ([], lambda: analyse(BOTH, all_with(load=7), Background([Host("here", {"cores": 64})]))),
    (["crashes"], lambda: outcome([*CLEAN, run("base", "i0", verdict=Verdict.CRASH)])),
    (["disk"], lambda: outcome(all_with(verdict=Verdict.UNKNOWN, extras={"disk_limit_mb": 9}))),
    (["unchecked"], lambda: outcome(all_with(verdict=Verdict.UNVERIFIED))),
    (["counters"], lambda: analyse(bench("base", record("hack", changes_counters=True)), CLEAN)),
    (["interpreted"], lambda: analyse(bench("base", record("hack", compiled=False)), CLEAN)),
    (["uneven"], lambda: outcome(CLEAN[1:])),
    (["reused"], lambda: analyse(BOTH, all_with(id=1), Background(reused=frozenset({1})))),
    (
        ["left-out", "wrong-before"],
        lambda: outcome([*CLEAN, run("hack", "j", conditions=ELSEWHERE, verdict=Verdict.WRONG)]),
    ),
    (["few-units"], lambda: outcome(timed(base=[4] * 5, hack=[2] * 5))),
    (["par2-disagrees"], lambda: outcome(timed(base=[4] * 20 + [90], hack=[2] * 20 + [999]))),
    (["tuned"], lambda: analyse(BOTH, CLEAN, Background(tried_before=5))),
]


@pytest.mark.parametrize(("kinds", "make"), CASES)
def test_a_warning_comes_only_with_its_cause(kinds, make):
    assert [warning.kind for warning in make().warnings] == kinds


def test_every_kind_has_a_case():
    assert {kind for kinds, _ in CASES for kind in kinds} == set(Concern)


def test_advice_fits_the_flags_given():
    assert "--jobs" in outcome(all_with(wall=9, sharing=2)).warnings[0].advice
    assert "--jobs" not in outcome(all_with(wall=9)).warnings[0].advice
