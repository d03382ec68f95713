"""The seeded trials of a check. Their cost is set in conflicts, so it is the same everywhere."""

from collections.abc import Mapping
from dataclasses import replace
from itertools import product
from math import prod

from hacklab.lab.check.trial import Clauses, Question, Trial
from hacklab.suites.dice import Dice
from hacklab.suites.families import factoring, parity, pigeonhole, uniform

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


def tiny(count: int, seed: int = 0) -> list[Clauses]:
    """At most TINY clauses each, most of them rich in conflicts for their size."""
    dice = Dice.seeded("tiny formulas", seed)
    makers = (_parities, _mixed, _pigeons, _three_sat, _parities)
    made = [makers[i % len(makers)](dice) for i in range(count - len(_ODDITIES))]
    return [*_ODDITIES, *(_scrambled(clauses, dice) for clauses in made)]


def small(count: int) -> list[Clauses]:
    """Tens to hundreds of conflicts each, and deeper trails."""
    dice = Dice.seeded("small formulas", 0)
    makers = (
        lambda: uniform.generate(dice, variables=dice.between(20, 60), ratio=4.2),
        lambda: factoring.generate(dice, bits=dice.between(7, 10), prime=dice.sign() > 0),
        lambda: uniform.generate(dice, variables=dice.between(30, 70), ratio=3.8),
        lambda: parity.generate(dice, bits=dice.between(8, 12)),
        lambda: pigeonhole.generate(dice, holes=dice.between(5, 7), choices=4),
    )
    return [_scrambled(makers[i % len(makers)]()[0].clauses, dice) for i in range(count)]


def hard(conflicts: int) -> list[Trial]:
    """As a bench would solve them. The last and longest has a budget of `conflicts`."""
    dice = Dice.seeded("hard formulas", 0)
    made = (
        (uniform.generate(dice, variables=150, ratio=4.1), 4),
        (factoring.generate(dice, bits=22, prime=True), 6),
        (uniform.generate(dice, variables=160, ratio=4.5), 3),
        (pigeonhole.generate(dice, holes=9, choices=9), 1),
    )
    return [Trial(formula.clauses, conflicts // share) for (formula, _), share in made]


def for_sharing() -> Clauses:
    """Unsatisfiable, and hard enough to outlast a portfolio's first rounds of sharing."""
    formula, _ = pigeonhole.generate(Dice.seeded("sharing", 0), holes=9, choices=8)
    return formula.clauses


def varied(formulas: list[Clauses], intervals: Intervals, seed: int = 0) -> list[Trial]:
    """Smallest first. Most have short intervals, and a quarter are solved step by step."""
    dice = Dice.seeded("ways to solve", seed)
    trials = [_varied(clauses, intervals, dice) for clauses in formulas]
    return sorted(trials, key=lambda trial: trial.size)


def hurried(count: int, intervals: Intervals) -> list[Trial]:
    """Tiny trials that reach late code by force.

    No real run is like this, so they only serve to show again what a real one has shown.
    """
    dice = Dice.seeded("haste", 0)
    return [
        replace(
            trial,
            options={**trial.options, "pre": "false"},
            haste=dice.choice((0, 100, 1000, 10_000)),
            learnt_limit=dice.choice((-TINY, 0)),
        )
        for trial in varied(tiny(count, seed=1), intervals, seed=1)
    ]


def _varied(clauses: Clauses, intervals: Intervals, dice: Dice) -> Trial:
    trial = Trial(clauses, conflicts=500)
    if not dice.below(8):
        return trial
    options = {"rfirst": str(dice.choice((1, 2, 5, 20)))}
    if dice.below(4):  # Preprocessing alone would solve most tiny formulas.
        options["pre"] = "false"
    if dice.below(2):
        options |= {"gc-frac": "0.001", "simp-gc-frac": "0.001"}
    for name, (default, least) in intervals.items():
        if dice.below(3):
            options[name] = str(max(least, default // dice.choice((10, 100, 1000))))
    questions = () if dice.below(4) else _questions(clauses, dice)
    limit = dice.choice((1, 1, 4, 12, None))
    return replace(trial, options=options, questions=questions, learnt_limit=limit)


def _questions(clauses: Clauses, dice: Dice) -> list[Question]:
    variables = _variables(clauses) or [1]
    cuts = sorted(dice.between(len(clauses) // 2, len(clauses)) for _ in range(dice.between(1, 4)))
    return [
        Question(cut, [dice.sign() * dice.choice(variables) for _ in range(dice.below(5))])
        for cut in cuts
    ]


def _three_sat(dice: Dice) -> Clauses:
    variables = dice.between(6, 12)
    return uniform.generate(dice, variables=variables, ratio=4.6)[0].clauses[:TINY]


def _mixed(dice: Dice) -> Clauses:
    """Of all lengths, with repeated and opposite literals."""
    variables = dice.between(3, 14)
    lengths = (1, *[2] * 8, *[3] * 14, 4, 4, 4, 5, 7)
    return [
        [dice.sign() * dice.between(1, variables) for _ in range(dice.choice(lengths))]
        for _ in range(dice.between(variables, min(4 * variables, TINY)))
    ]


def _pigeons(dice: Dice) -> Clauses:
    """Half of them lack a clause, and so have few models."""
    holes, choices = dice.choice(((3, 3), (4, 3), (4, 4), (6, 3), (8, 3)))
    clauses = pigeonhole.generate(dice, holes=holes, choices=choices)[0].clauses
    return dice.shuffled(clauses)[dice.below(2) :]


def _parities(dice: Dice) -> Clauses:
    """Tseitin's formula of a ring with chords: each variable is in two parities of three."""
    corners = 2 * dice.between(2, 6)
    chords = dice.shuffled(2 * list(range(corners + 1, corners + corners // 2 + 1)))
    clauses = []
    for corner, chord in enumerate(chords):
        edges, charge = (corner + 1, (corner + 1) % corners + 1, chord), dice.sign()
        clauses += [
            [sign * edge for sign, edge in zip(signs, edges, strict=True)]
            for signs in product((1, -1), repeat=3)
            if prod(signs) == charge
        ]
    return dice.shuffled(clauses)[dice.below(3) // 2 :]


def _scrambled(clauses: Clauses, dice: Dice) -> Clauses:
    old = _variables(clauses)
    new = {v: dice.sign() * to for v, to in zip(old, dice.shuffled(old), strict=True)}
    return [[new[lit] if lit > 0 else -new[-lit] for lit in clause] for clause in clauses]


def _variables(clauses: Clauses) -> list[int]:
    return sorted({abs(literal) for clause in clauses for literal in clause})
