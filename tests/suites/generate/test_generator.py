import pytest
from pysat.solvers import Solver

from hacklab.common.errors import InputError
from hacklab.common.words import Answer
from hacklab.suites.cache import copy_of_recipe
from hacklab.suites.generate.families import arbiter, credits, pipeline
from hacklab.suites.generate.formula import FALSE
from hacklab.suites.generate.generator import family_named, family_names, recipe_for
from hacklab.suites.instance import CATEGORIES

# The last column starts the id of seed 1. If it moves, stored results no longer match the suites.
SMALL = [
    ("arbiter", {"clients": 3, "steps": 7}, "aa65144d501b"),
    ("bisection", {"words": 5, "bits": 3}, "2cb3bb5878cd"),
    ("checksum", {"words": 4, "bits": 2}, "850de55c2b09"),
    ("cipher", {"bits": 4, "rounds": 3, "percent": 60}, "1e1df2ab3815"),
    ("colouring", {"vertices": 12, "colours": 3, "degree": 4.0}, "b12d0ef84854"),
    ("credits", {"slots": 3, "delay": 2, "steps": 10}, "4cdb9e411c58"),
    ("datapath", {"bits": 4, "outputs": 4, "depth": 2}, "edba35bf8434"),
    ("division", {"bits": 5, "divisor": 3}, "513a076e1ea3"),
    ("factoring", {"bits": 13}, "b78927338b78"),
    ("factoring", {"bits": 13, "prime": True}, "75b83adbbd8d"),
    ("fifo", {"depth": 3, "bits": 2, "steps": 6}, "59016a97e276"),
    ("jobshop", {"jobs": 5, "machines": 3}, "cb57ab92b5f2"),
    ("lockstep", {"bits": 2, "steps": 4}, "b8a85a7e2e93"),
    ("multiplier", {"width": 4, "height": 3}, "fb9d037a0d6e"),
    ("mutex", {"threads": 3, "bits": 2, "steps": 8}, "e47cb2325a47"),
    ("parity", {"bits": 9}, "a250628378b9"),
    ("pigeonhole", {"holes": 6, "choices": 4}, "f206d23abcd7"),
    ("pipeline", {"registers": 2, "bits": 2, "steps": 3}, "b5df9bb9ad2d"),
    ("planted", {"variables": 30, "ratio": 8.0}, "aa160bc696f0"),
    ("preimage", {"bits": 6, "rounds": 11, "unknown": 10}, "b4615425808e"),
    ("puzzle", {"side": 3, "steps": 7}, "636dcdbe857d"),
    ("puzzle", {"side": 2, "steps": 15, "swapped": True}, "4b50d765c619"),
    ("robots", {"side": 4, "robots": 8, "steps": 5}, "2190265a039d"),
    ("routing", {"side": 5, "tracks": 4}, "fadec5e6b886"),
    ("sorting", {"words": 4, "bits": 2}, "66e35a7d46d1"),
    ("synthesis", {"width": 3, "height": 3}, "4295651960a4"),
    ("uniform", {"variables": 30}, "581b3c343731"),
    ("writeback", {"cells": 4, "lines": 2, "bits": 1, "steps": 4}, "1062714ac7dd"),
]


def answer(clauses):
    with Solver(name="m22") as solver:
        for clause in clauses:
            solver.add_clause(clause)
        return Answer.SAT if solver.solve() else Answer.UNSAT


def test_every_family_is_described_and_tested():
    families = [family_named(name) for name in family_names()]
    of_cnf = {family.name for family in families if family.format == "cnf"}
    assert {name for name, _, _ in SMALL} == of_cnf
    for family in families:
        assert family.category in CATEGORIES
        assert family.description


@pytest.mark.parametrize(("name", "parameters", "pin"), SMALL)
def test_the_bytes_never_change(name, parameters, pin):
    assert copy_of_recipe(recipe_for(name, 1, parameters)).id[:12] == pin


@pytest.mark.parametrize(("name", "parameters", "_pin"), SMALL)
def test_seeds_differ_and_a_stated_status_is_true(name, parameters, _pin):
    made = [recipe_for(name, seed, parameters).follow() for seed in range(8)]
    assert len({str(formula.clauses) for formula, _ in made}) > 2
    for formula, status in made:
        assert status in (None, answer(formula.clauses))


@pytest.mark.parametrize(
    "name",
    [
        *("arbiter", "bisection", "checksum", "cipher", "credits", "datapath", "division", "fifo"),
        *("lockstep", "multiplier", "mutex", "pipeline", "sorting", "synthesis", "writeback"),
    ],
)
def test_a_design_is_unsatisfiable_only_through_its_property(name):
    parameters = next(parameters for family, parameters, _ in SMALL if family == name)
    *design, violation = recipe_for(name, 1, parameters).follow()[0].clauses
    assert violation
    assert answer(design) is Answer.SAT


def test_a_processor_that_loses_a_result_is_found_out(monkeypatch):
    sound = pipeline._pipelined
    monkeypatch.setattr(pipeline, "_pipelined", lambda c, a, f, code: sound(c, a, f, code[1:]))
    formula, _ = recipe_for("pipeline", 1, {"registers": 2, "bits": 2, "steps": 3}).follow()
    assert answer(formula.clauses) is Answer.SAT


def test_an_arbiter_with_fixed_priorities_starves_a_client(monkeypatch):
    fair = arbiter._grants
    monkeypatch.setattr(arbiter, "_grants", lambda c, asking, _: fair(c, asking, [FALSE] * 3))
    formula, _ = recipe_for("arbiter", 1, {"clients": 3, "steps": 7}).follow()
    assert answer(formula.clauses) is Answer.SAT


def test_a_link_whose_counters_never_fall_overflows(monkeypatch):
    sound = credits._counted
    monkeypatch.setattr(credits, "_counted", lambda c, word, up, _: sound(c, word, up, FALSE))
    formula, _ = recipe_for("credits", 1, {"slots": 3, "delay": 2, "steps": 10}).follow()
    assert answer(formula.clauses) is Answer.SAT


@pytest.mark.parametrize(("name", "parameters", "_pin"), SMALL)
def test_the_smallest_sizes_are_right_or_refused(name, parameters, _pin):
    for key in (key for key, value in parameters.items() if value is not True):
        for value in (1, 2, 3):
            try:
                formula, status = recipe_for(name, 1, parameters | {key: value}).follow()
            except InputError as refusal:
                assert "The rule" in refusal.remedy
            else:
                assert status in (None, answer(formula.clauses)), (key, value)


def test_a_size_beyond_reason_is_refused(monkeypatch):
    monkeypatch.setattr("hacklab.suites.generate.formula.MAX_SIZE", 1000)
    for name, parameters in [("parity", {"bits": 900}), ("uniform", {"variables": 900})]:
        with pytest.raises(InputError, match="limit of 1,000"):
            recipe_for(name, 1, parameters).follow()
