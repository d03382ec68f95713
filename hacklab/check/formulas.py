"""The seeded trials of a check. Their cost is set in conflicts, so it is the same everywhere."""

from collections.abc import Mapping
from dataclasses import replace
from functools import lru_cache
from itertools import product
from math import prod

from hacklab.check.circuits import miter, with_equivalences
from hacklab.check.trial import Clauses, Question, Trial
from hacklab.suites.generate.families import factoring, parity, pigeonhole, uniform
from hacklab.suites.generate.rng import Rng

TINY = 50
"""The most clauses that a counterexample should have."""

_ODDITIES: tuple[Clauses, ...] = (
    [],
    [[]],
    [[1]],
    [[1], [-1]],
    [[1, -1]],
    [[2, 2, -1], [1, 1]],
    [[1, 2], [-1, 2], [1, -2], [-1, -2]],
    [[-3, 5], [3], [-5, -7]],
)

Intervals = Mapping[str, tuple[int, int]]
"""A hack's own whole-number options, each with its default and its least value."""


def easy(tiny_count: int, small_count: int, intervals: Intervals, seed: int = 0) -> list[Trial]:
    """What is fuzzed, smallest first: so many tiny and small formulas, and some with gates."""
    return varied(_easy_formulas(tiny_count, small_count, seed), intervals, seed)


@lru_cache(maxsize=1)  # A class's checks all ask for the same.
def _easy_formulas(tiny_count: int, small_count: int, seed: int) -> list[Clauses]:
    plain = [*tiny(tiny_count, seed), *small(small_count, seed)]
    return [*plain, *with_gates(tiny_count // 6, small_count // 2, seed)]


def with_gates(tiny_count: int, small_count: int, seed: int = 0) -> list[Clauses]:
    """Miters of AND, XOR and if-then-else gates, and formulas with equivalent literals."""
    rng = Rng.seeded("formulas with gates", seed)
    tiny_makers = (
        lambda: miter(rng, rng.between(3, 4), rng.between(2, 5)),
        lambda: with_equivalences(_pigeons(rng)[:40], rng, rings=3),
        lambda: miter(rng, 3, rng.between(3, 4)),
        lambda: with_equivalences(_three_sat(rng)[:40], rng, rings=3),
    )
    small_makers = (
        lambda: miter(rng, rng.between(6, 10), rng.between(12, 30)),
        lambda: with_equivalences(miter(rng, 8, rng.between(10, 20)), rng, rings=6),
        lambda: _side_by_side(miter(rng, rng.between(8, 14), rng.between(10, 30)), _core(rng)),
        lambda: with_equivalences(
            uniform.generate(rng, variables=40, ratio=4.2)[0].clauses, rng, 8
        ),
    )
    made = [tiny_makers[i % len(tiny_makers)]() for i in range(tiny_count)]
    made += [small_makers[i % len(small_makers)]() for i in range(small_count)]
    return [_scrambled(clauses, rng) for clauses in made]


def tiny(count: int, seed: int = 0) -> list[Clauses]:
    """At most TINY clauses each, most of them rich in conflicts for their size."""
    rng = Rng.seeded("tiny formulas", seed)
    makers = (_parities, _mixed, _pigeons, _three_sat, _parities)
    made = [makers[i % len(makers)](rng) for i in range(count - len(_ODDITIES))]
    return [*_ODDITIES, *(_scrambled(clauses, rng) for clauses in made)]


def small(count: int, seed: int = 0) -> list[Clauses]:
    """Tens to hundreds of conflicts each, and deeper trails."""
    rng = Rng.seeded("small formulas", seed)
    makers = (
        lambda: uniform.generate(rng, variables=rng.between(20, 60), ratio=4.2),
        lambda: factoring.generate(rng, bits=rng.between(7, 10), prime=rng.sign() > 0),
        lambda: uniform.generate(rng, variables=rng.between(30, 70), ratio=3.8),
        lambda: parity.generate(rng, bits=rng.between(8, 12)),
        lambda: pigeonhole.generate(rng, holes=rng.between(5, 7), choices=4),
    )
    return [_scrambled(makers[i % len(makers)]()[0].clauses, rng) for i in range(count)]


def hard(conflicts: int, seed: int = 0) -> list[Trial]:
    """As a bench would solve them. The last and longest has a budget of `conflicts`."""
    rng = Rng.seeded("hard formulas", seed)
    made = (
        (uniform.generate(rng, variables=150, ratio=4.1), 6),
        (factoring.generate(rng, bits=22, prime=True), 12),
        (pigeonhole.generate(rng, holes=7, choices=7), 8),
        (uniform.generate(rng, variables=160, ratio=4.5), 4),
    )
    trials = [Trial(formula.clauses, conflicts // share) for (formula, _), share in made]
    # Gates beside a hard part, so that a hack which simplifies late still finds them.
    gates = with_equivalences(miter(rng, 16, 40)[:-1], rng, rings=10)
    both = _side_by_side(gates, pigeonhole.generate(rng, holes=14, choices=4)[0].clauses)
    return [*trials, Trial(both, conflicts // 6, {"pre": "false"}), endless(conflicts, seed)[0]]


def endless(conflicts: int, seed: int = 0) -> list[Trial]:
    """Small formulas that outlast any budget. Their conflicts are cheap to find and to verify."""
    rng = Rng.seeded("endless formulas", seed)
    made = (parity.generate(rng, bits=56), uniform.generate(rng, variables=400, ratio=4.6))
    return [Trial(formula.clauses, conflicts) for formula, _ in made]


def for_sharing() -> Clauses:
    """Unsatisfiable, and hard enough to outlast a portfolio's first rounds of sharing."""
    formula, _ = pigeonhole.generate(Rng.seeded("sharing", 0), holes=9, choices=8)
    return formula.clauses


def varied(formulas: list[Clauses], intervals: Intervals, seed: int = 0) -> list[Trial]:
    """Smallest first. Most have short intervals, and a quarter are solved step by step."""
    rng = Rng.seeded("ways to solve", seed)
    trials = [_varied(clauses, intervals, rng) for clauses in formulas]
    return sorted(trials, key=lambda trial: trial.size)


def hurried(count: int, intervals: Intervals) -> list[Trial]:
    """Tiny trials that reach late code by force.

    No real run is like this, so they only serve to show again what a real one has shown.
    """
    rng = Rng.seeded("haste", 0)
    return [
        replace(
            trial,
            options={**trial.options, "pre": "false"},
            haste=rng.choice((0, 100, 1000, 10_000)),
            learnt_limit=rng.choice((-TINY, 0)),
        )
        for trial in varied(tiny(count, seed=1), intervals, seed=1)
    ]


def hurried_hard(found: Trial | None) -> list[Trial]:
    """As `hurried`, for a fault that needs long clauses or deep trails; also `found` itself."""
    trials = [*map(Trial, small(10)), *hard(0), *([found] if found else [])]
    trials.sort(key=lambda trial: trial.size)
    return [replace(each, conflicts=300, haste=10_000) for each in trials]


def _varied(clauses: Clauses, intervals: Intervals, rng: Rng) -> Trial:
    trial = Trial(clauses, conflicts=500)
    if not rng.below(8):
        return trial
    options = {"rfirst": str(rng.choice((1, 2, 5, 20)))}
    if rng.below(4):  # Preprocessing alone would solve most tiny formulas.
        options["pre"] = "false"
    if rng.below(2):
        options |= {"gc-frac": "0.001", "simp-gc-frac": "0.001"}
    own = Rng(rng.word())  # All else is then the same for every hack.
    for name, (default, least) in intervals.items():
        if own.below(3):
            options[name] = str(max(least, default // own.choice((10, 100, 1000))))
    questions = () if rng.below(4) else _questions(clauses, rng)
    limit = rng.choice((1, 1, 4, 12, None))
    return replace(trial, options=options, questions=questions, learnt_limit=limit)


def _questions(clauses: Clauses, rng: Rng) -> list[Question]:
    variables = _variables(clauses) or [1]
    cuts = sorted(rng.between(len(clauses) // 2, len(clauses)) for _ in range(rng.between(1, 4)))
    return [
        Question(cut, [rng.sign() * rng.choice(variables) for _ in range(rng.below(5))])
        for cut in cuts
    ]


def _three_sat(rng: Rng) -> Clauses:
    variables = rng.between(6, 12)
    return uniform.generate(rng, variables=variables, ratio=4.6)[0].clauses[:TINY]


def _mixed(rng: Rng) -> Clauses:
    """Of all lengths, with repeated and opposite literals."""
    variables = rng.between(3, 14)
    lengths = (1, *[2] * 8, *[3] * 14, 4, 4, 4, 5, 7)
    return [
        [rng.sign() * rng.between(1, variables) for _ in range(rng.choice(lengths))]
        for _ in range(rng.between(variables, min(4 * variables, TINY)))
    ]


def _pigeons(rng: Rng) -> Clauses:
    """Half of them lack a clause, and so have few models."""
    holes, choices = rng.choice(((3, 3), (4, 3), (4, 4), (6, 3), (8, 3)))
    clauses = pigeonhole.generate(rng, holes=holes, choices=choices)[0].clauses
    return rng.shuffled(clauses)[rng.below(2) :]


def _core(rng: Rng) -> Clauses:
    """Satisfiable, but only after some dozens of conflicts."""
    return pigeonhole.generate(rng, holes=5, choices=5)[0].clauses[:-1]


def _parities(rng: Rng) -> Clauses:
    """Tseitin's formula of a ring with chords: each variable is in two parities of three."""
    corners = 2 * rng.between(2, 6)
    chords = rng.shuffled(2 * list(range(corners + 1, corners + corners // 2 + 1)))
    clauses = []
    for corner, chord in enumerate(chords):
        edges, charge = (corner + 1, (corner + 1) % corners + 1, chord), rng.sign()
        clauses += [
            [sign * edge for sign, edge in zip(signs, edges, strict=True)]
            for signs in product((1, -1), repeat=3)
            if prod(signs) == charge
        ]
    return rng.shuffled(clauses)[rng.below(3) // 2 :]


def _side_by_side(first: Clauses, second: Clauses) -> Clauses:
    shift = _variables(first)[-1]
    return [*first, *([lit + shift if lit > 0 else lit - shift for lit in each] for each in second)]


def _scrambled(clauses: Clauses, rng: Rng) -> Clauses:
    old = _variables(clauses)
    new = {v: rng.sign() * to for v, to in zip(old, rng.shuffled(old), strict=True)}
    return [[new[lit] if lit > 0 else -new[-lit] for lit in clause] for clause in clauses]


def _variables(clauses: Clauses) -> list[int]:
    return sorted({abs(literal) for clause in clauses for literal in clause})
