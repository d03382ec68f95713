"""The shipped hacks are sound, and do what they say."""

import random
from functools import cache

import pytest
from pysat.solvers import Minisat22

from base_solver.library import SIGNATURE
from tests.base_solver.formulas import circuit, pick, pigeonhole, random_clauses, satisfies
from tests.shipped_hacks.shipped import NAMES

STACKS = [
    "tiers+ema+vivify",
    "tiers+ema+modes+mab+target-phases+rephase",
    "lbd+restart-blocking+trail-reuse+lrb+vivify+probing+binary-minimize+chrono",
]
FORMULAS = [
    (pigeonhole(5), False, {}),
    (circuit(4, 40, 80, 150), True, {"pre": True}),
    (random_clauses(4, 70, 270, (2, *[3] * 12)), False, {}),
]


@cache
def counters(library, spelling, **options):
    """Summed over the formulas, each of whose answers is verified."""
    runs = []
    for clauses, expected, own_options in FORMULAS:
        answer, counted = library.solved(spelling, clauses, **own_options, **options)
        assert answer is expected
        runs.append(counted)
    return {name: sum(run[name] for run in runs) for name in runs[0]}


def signature(library, spelling, **options):
    return [counters(library, spelling, **options)[name] for name in SIGNATURE]


@pytest.mark.parametrize("spelling", [name for name in NAMES + STACKS if name != "factor"])
def test_it_gives_verified_answers_by_another_search(library, spelling):
    """`factor` rests in the library unless it is given leave; test_simplifying.py gives it."""
    assert signature(library, spelling) != signature(library, "base")


@pytest.mark.parametrize("spelling", NAMES + STACKS)
def test_it_is_sound_under_assumptions_as_the_formula_grows(library, spelling):
    rng = random.Random(1)
    solver, clauses, answers = library.solver(spelling, []), [], set()
    assert solver.solve()
    with Minisat22() as peer:
        for step in range(8):
            variables = 30 + 2 * step
            for clause in random_clauses(step, variables, 12 if step else 90):
                clauses.append(clause)
                solver.add_clause(clause)
                peer.add_clause(clause)
            for count in (5, 3, 1):
                assumed = [(1 + pick(rng, variables)) * (1, -1)[pick(rng, 2)] for _ in range(count)]
                answers.add(answer := solver.solve(assumed))
                if answer:
                    assert satisfies(solver.model(), clauses + [[lit] for lit in assumed])
                else:
                    assert set(solver.failed()) <= set(assumed)
                    assert not peer.solve(solver.failed())
    assert answers == {True, False}


@pytest.mark.parametrize(
    ("name", "counter"),
    [
        ("lbd", "reductions"),
        ("tiers", "reductions"),
        ("modes", "mode_changes"),
        ("restart-blocking", "blocked_restarts"),
        ("trail-reuse", "reused_levels"),
        ("rephase", "rephasings"),
        ("mab", "vsids_runs"),
        ("mab", "chb_runs"),
        ("binary-minimize", "binary_minimized"),
        ("probing", "failed_literals"),
        ("usage", "reductions"),
        ("subsume-learnts", "subsumed_learnts"),
        ("shrink", "shrunken_literals"),
        ("walk", "walks"),
        ("vivify-tiers", "vivified_clauses"),
        ("gate-elimination", "eliminated_gates"),
        ("reeliminate", "elimination_rounds"),
        ("chrono", "chrono_backtracks"),
    ],
)
def test_the_formulas_reach_its_idea(library, name, counter):
    assert counters(library, name)[counter] > 0


def test_vivification_shortens_clauses(library):
    _, counted = library.solved("vivify", pigeonhole(5))
    assert counted["strengthened_clauses"] > 0


@pytest.mark.parametrize(
    ("spelling", "options", "twin", "twin_options"),
    [
        ("no-phase-saving", {}, "base", {"phase_saving": 0}),
        ("geometric-restarts", {}, "base", {"luby": False, "rinc": 1.5}),
        ("placebo", {"nudge": 0}, "base", {}),
        ("mab", {"arm": 0}, "base", {}),
        ("chrono", {"chrono_jump": 1000}, "base", {}),
        ("modes", {"stable": 2}, "base", {"rfirst": 1024}),
        ("ema+modes+target-phases", {"stable": 0}, "ema", {}),
        ("restart-blocking", {"block_after": 10**6}, "glucose-restarts", {}),
    ],
)
def test_it_changes_nothing_but_its_idea(library, spelling, options, twin, twin_options):
    assert signature(library, spelling, **options) == signature(library, twin, **twin_options)
