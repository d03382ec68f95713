"""RES and RPT."""

import random
import struct

import pytest

from tests.verifiers.proofs import (
    UNCHECKED,
    VALID,
    as_line,
    barely_unsatisfiable,
    mutated,
    random_clause,
)
from tests.verifiers.qbfs import is_true

Q = [[1, 2], [-1, 2], [1, -2], [-1, -2]]
FORMS = [(kind, coding) for kind in ("RES", "RPT") for coding in ("A32", "L32", "B32")]


def coded(numbers, kind="RES", coding="A32"):
    header = f"%{kind}{coding} 2 4".ljust(255).encode() + b"\n"
    if coding == "A32":
        return header + as_line(numbers).encode()
    return header + struct.pack(f"{'<' if coding == 'L32' else '>'}{len(numbers)}i", *numbers)


def tree_refutation(clauses):
    """Steps as (label, pivot, first, second, literals), from a search without learning."""
    known, steps = dict(enumerate(map(set, clauses), 1)), []

    def refute(false):
        if label := next((n for n, c in enumerate(clauses, 1) if false.issuperset(c)), None):
            return label
        pivot = (len(false) + 1) * (-1) ** len(steps)
        first, second = refute(false | {-pivot}), refute(false | {pivot})
        if -pivot not in known[first] or pivot not in known[second]:
            return second if -pivot in known[first] else first
        label = max(known) + 2
        known[label] = (known[first] | known[second]) - {pivot, -pivot}
        steps.append((label, pivot, first, second, sorted(known[label])))
        return label

    refute(set())
    return steps


def written(steps, kind, coding):
    lists = [[len(c), *c, len(c)] if kind == "RES" else [] for *_, c in steps]
    numbers = [n for step, rest in zip(steps, lists, strict=True) for n in (*step[:4], *rest)]
    return coded(numbers, kind, coding)


@pytest.mark.parametrize(("kind", "coding"), FORMS)
def test_no_mutated_proof_passes_on_a_satisfiable_formula(check, kind, coding):
    rng = random.Random(kind + coding)
    for _ in range(8):
        clauses, satisfiable = barely_unsatisfiable(rng, 6)
        steps = tree_refutation(clauses)
        assert check(clauses, written(steps, kind, coding)) == VALID
        assert is_true([("e", range(1, 8))], satisfiable)
        for changes in range(8):
            changed = [list(step) for step in steps]
            for step in rng.choices(changed, k=changes):
                field = rng.randrange(5)
                number = random_clause(rng, 7 if field == 1 else step[0] + 9, 1)[0]
                step[field] = mutated(rng, step[4], 7) if field == 4 else number
                step[0] = abs(step[0])
            assert check(satisfiable, written(changed, kind, coding)) != VALID


@pytest.mark.parametrize(
    "body",
    [
        [5, -1, 3, 4, 1, -2, 1, 6, -1, 1, 2, 1, 2, 1, 7, -2, 6, 5, 0, 0],
        [9, 1, 2, 1, 2, 2, 2, 2, 6, 1, 4, 3, 1, -2, 1, 7, 2, 6, 9, 0, 0],
        [5, 1, 2, 1, 2, 2, -1, 2, 6, 1, 5, 1, 1, 2, 1, 7, 1, 4, 3, 1, -2, 1, 8, 2, 7, 6, 0, 0],
    ],
)
def test_repeats_weaker_clauses_and_labels_in_any_order_pass(check, body):
    assert check(Q, coded(body)) == VALID


@pytest.mark.parametrize(
    ("body", "fault"),
    [
        ([5, 1, 1, 2, 1, 2, 1], "resolves on ¬1, which clause 1 does not hold"),
        ([5, 1, 2, 4, 1, 2, 1], "resolves on 1, which clause 4 does not hold"),
        ([5, 1, 2, 5, 1, 2, 1], "missing clause, number 5"),
        ([4, 1, 2, 1, 1, 2, 1], "needs a new number"),
        ([5, 1, 2, 1, 0, 0], "adds the empty clause, which lacks a literal"),
        ([5, 1, 2, 1, 1, 2, 2], "as many literals"),
        ([5, 1, 2, 1, -1, -1], "as many literals"),
        ([5, 1, 2, 1, 2**31 - 1, 2], "in the middle of a step"),
        ([5, 1, 2, 1, 1, 2, 1], "before it reaches a contradiction"),
        ([5, 0, 2, 1, 0, 0], f"{UNCHECKED}step 1 of the proof has the pivot 0"),
    ],
)
def test_faults_are_named(check, body, fault):
    found = check(Q, coded(body, coding="L32"))
    assert fault in found
    assert found.startswith(UNCHECKED) == fault.startswith(UNCHECKED)


def test_a_tautology_resolved_with_itself_proves_nothing(check):
    assert check([[1, -1]], coded([2, 1, 1, 1], "RPT")) != VALID
    assert check([[1, -1]], coded([2, 1, 1, 1, 0, 0])) != VALID


def test_a_reserved_coding_is_unchecked(check):
    assert check(Q, coded([], coding="L64")).startswith(UNCHECKED)
