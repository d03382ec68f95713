"""The checker's program, run directly: thousands of proofs would be slow through the sandbox."""

import random
import subprocess

import pytest

from hacklab.checking.proof import SOURCE
from hacklab.common import native
from hacklab.formats.dimacs import Cnf, write_dimacs
from tests.checking.proofs import (
    all_signs,
    as_binary,
    as_bytes,
    as_lrat,
    as_text,
    as_trace,
    chain,
    is_redundant,
    is_satisfiable,
    pigeonhole,
    random_clause,
    refutation,
    with_hints,
)

Q = [[1, 2], [-1, 2], [1, -2], [-1, -2]]
Q_INPUTS = b"1 1 2 0 0\n2 -1 2 0 0\n3 1 -2 0 0\n4 -1 -2 0 0\n"
RUP_HEADER = b"%RUPD32 3 8".ljust(255) + b"\n"
VALID = "VERIFIED"


@pytest.fixture
def check(tmp_path):
    """Gives VALID, or the reason for a rejection."""
    program = native.compiled(SOURCE)
    if program is None:
        pytest.skip("no C++ compiler")

    def check(clauses, proof):
        write_dimacs(Cnf.from_clauses(clauses), tmp_path / "cnf")
        (tmp_path / "proof").write_bytes(proof)
        done = subprocess.run([program, "cnf", "proof"], cwd=tmp_path, capture_output=True)
        reason, status = done.stdout.decode().splitlines()[-2:]
        assert (done.returncode, status) in ((0, "s VERIFIED"), (1, "s NOT VERIFIED"))
        return reason[2:] if done.returncode else VALID

    return check


def barely_unsatisfiable(dice, variables):
    """A formula, and the same with one literal added so that it is satisfiable."""
    clauses = []
    while is_satisfiable(clauses):
        clauses.append(random_clause(dice, variables, dice.choice([2] + [3] * 9)))
    return clauses, [*clauses[:-1], [*clauses[-1], variables + 1]]


def mutated(dice, numbers, highest):
    numbers = list(numbers)
    place = dice.randint(0, len(numbers))
    numbers[place : place + dice.randint(0, 1)] = random_clause(dice, highest, dice.randint(0, 1))
    return numbers


@pytest.mark.parametrize("seed", range(4))
def test_a_proof_holds_in_every_format_but_not_for_a_satisfiable_neighbour(check, seed):
    dice = random.Random(seed)
    for _ in range(6):
        clauses, satisfiable = barely_unsatisfiable(dice, dice.randint(8, 40))
        steps, hinted = refutation(clauses), with_hints(clauses)
        lines = as_trace(clauses, [(n, c, dice.sample(h, len(h))) for n, c, h in hinted])
        shuffled = b"\n".join(dice.sample(lines.splitlines(), lines.count(b"\n")))
        binary_lrat = b"".join(b"a" + as_bytes([n, *c, 0, *h, 0]) for n, c, h in hinted)
        for proof in (as_text(steps), as_binary(steps), as_lrat(hinted), binary_lrat, shuffled):
            assert check(clauses, proof) == VALID
            assert check(satisfiable, proof) != VALID


@pytest.mark.parametrize("seed", range(4))
def test_no_mutated_proof_passes_on_a_satisfiable_formula(check, seed):
    dice = random.Random(seed)
    for _ in range(10):
        variables = dice.randint(5, 20)
        clauses, satisfiable = barely_unsatisfiable(dice, variables)
        steps, hinted = refutation(clauses), with_hints(clauses)
        for _ in range(5):
            drat = [
                (d, mutated(dice, c, variables + 2) if dice.random() < 0.3 else c) for d, c in steps
            ]
            drat.insert(dice.randint(0, len(drat)), (True, dice.choice(satisfiable)))
            drat.insert(0, (False, dice.choice([clauses[-1], [-variables - 1]])))
            lrat = [
                (n, mutated(dice, c, variables + 1), mutated(dice, h, n))
                if dice.random() < 0.3
                else (n, c, h)
                for n, c, h in hinted
            ]
            data = bytearray(as_binary(steps) + b"a\0")
            data[dice.randrange(len(data))] = dice.randrange(256)
            for proof in (as_text(drat), as_lrat(lrat), as_trace(satisfiable, lrat), bytes(data)):
                assert check(satisfiable, proof) != VALID


@pytest.mark.parametrize("seed", range(4))
def test_no_random_proof_passes_on_a_satisfiable_formula(check, seed):
    """Most steps are sound, so that a single lapse of the checker would let the proof through."""
    dice = random.Random(seed)
    for _ in range(100):
        _, clauses = barely_unsatisfiable(dice, 5)
        live, steps, lapses = list(clauses), [], 1
        while chain(live, []) is None and len(steps) < 60:
            lemma = random_clause(dice, 8, dice.randint(1, 3))
            if live and dice.random() < 0.1:
                steps.append((True, live.pop(dice.randrange(len(live)))))
            elif is_redundant(live, lemma) or (lapses := lapses - 1) >= 0 or len(steps) > 30:
                steps.append((False, lemma))
                live.append(lemma)
        assert check(clauses, as_text([*steps, (False, [])])) != VALID


@pytest.mark.parametrize("seed", range(4))
def test_any_run_of_sound_steps_to_a_conflict_passes(check, seed):
    dice = random.Random(seed)
    for _ in range(25):
        clauses, _ = barely_unsatisfiable(dice, 7)
        live, steps = list(clauses), []
        while chain(live, []) is None:
            lemma = random_clause(dice, 10, dice.randint(1, 4))
            if is_redundant(live, lemma):
                steps.append((False, lemma))
                live.append(lemma)
            index = dice.randrange(len(live))
            others = live[:index] + live[index + 1 :]
            # Without units nothing is a reason, so the deletion is sure to be obeyed.
            if all(len(clause) > 1 for clause in live) and not is_satisfiable(others):
                steps.append((True, live.pop(index)[::-1]))
        assert check(clauses, as_binary(steps)) == VALID


def test_a_long_proof_with_deletions_passes(check):
    steps = refutation(pigeonhole(7))
    assert any(deletes for deletes, _ in steps)
    assert check(pigeonhole(7), as_binary(steps)) == VALID


def test_the_first_of_several_bad_steps_is_named(check):
    fault = check(pigeonhole(4), b"c note\n1 2 3 4 0\n1 0\n6 0\n11 0\n0\n")
    assert fault.startswith("proof step 2 (line 3): the clause 1 0 does not follow")


@pytest.mark.parametrize(
    "proof",
    [
        b"2 0\nd 1 2 0\n0\n",
        b"2 0 0",
        b"2\n0\n",
        b"o proof DRUP\nc v1.2\n\t2 0\r\n0\r\ns UNSATISFIABLE\n",
        b"d 7 8 0\n2 0\n",
        b"2147483647 -2 0\n2 0\n",
        b"5 2 0 1 2 0\n5 d 1 2 0\n6 0 5 3 4 0\n",
        b"5 9 0 0\n6 2 0 1 2 0\n70000000000 0 6 3 4 0\n",
        Q_INPUTS + b"5 2 0 1 2 0\n6 0 5 3 4 0\n",
        b"7 * 3 4 0\n6 * 5 7 0\n5 * 1 2 0\n" + Q_INPUTS,
        RUP_HEADER + b"2 0\n0\n",
    ],
)
def test_spellings_of_a_valid_proof(check, proof):
    assert check(Q, proof) == VALID


@pytest.mark.parametrize(
    ("proof", "fault"),
    [
        (b"2 0\n1 x 0\n0\n", "line 2: expected a number"),
        (b"a\x04\x00a\x02", "byte 5: it ends inside a step"),
        (b"a\x04\x00?\x00", "neither 'a' nor 'd'"),
        (b"9" * 30 + b" 0\n", "too large"),
        (b"5 2 0 1 2 0\n", "without the empty clause"),
        (b"4 d 1 0\n5 2 0 1 2 0\n", "hint 1, which is no clause"),
        (b"5 2 0 1 2 0\n5 0 5 3 4 0\n", "not above"),
        (b"5 2 0 0\n6 0 5 3 4 0\n", "not RAT"),
        (b"5 2 0 -3 1 2 0\n6 0 5 3 4 0\n", "none for clause 4"),
        (Q_INPUTS + b"5 0 6 0\n6 0 5 0\n", "depends on itself"),
        (Q_INPUTS + b"5 2 0 0\n6 0 5 3 4 0\n", "clause 5 is not a clause of the instance"),
        (Q_INPUTS + b"5 2 0 1 0\n6 0 5 3 4 0\n", "step 5 (line 5)"),
        (Q_INPUTS + b"6 0 9 0\n", "clause 9, which is not there"),
    ],
)
def test_faults_are_named(check, proof, fault):
    assert fault in check(Q, proof)


def test_the_rup_header_forbids_rat(check):
    proof = b"4 -1 -2 0\n-4 1 0\n-4 2 0\n-4 0\n-1 0\n2 0\n0\n"
    assert check(all_signs(3), proof) == VALID
    assert check(all_signs(3), RUP_HEADER + proof).startswith("proof step 2 (line 3)")
