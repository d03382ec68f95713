"""DRAT, RUP, LRAT and TraceCheck."""

import random

import pytest

from tests.verifiers.proofs import (
    UNCHECKED,
    VALID,
    all_signs,
    as_binary,
    as_bytes,
    as_frat,
    as_lrat,
    as_text,
    as_trace,
    barely_unsatisfiable,
    chain,
    is_redundant,
    is_satisfiable,
    mutated,
    pigeonhole,
    random_clause,
    refutation,
    with_hints,
)

Q = [[1, 2], [-1, 2], [1, -2], [-1, -2]]
Q_INPUTS = b"1 1 2 0 0\n2 -1 2 0 0\n3 1 -2 0 0\n4 -1 -2 0 0\n"
RUP_HEADER = b"%RUPD32 3 8".ljust(255) + b"\n"


@pytest.mark.parametrize("seed", range(4))
def test_a_proof_holds_in_every_format_but_not_for_a_satisfiable_neighbour(check, seed):
    rng = random.Random(seed)
    for _ in range(6):
        clauses, satisfiable = barely_unsatisfiable(rng, rng.randint(8, 40))
        steps, hinted = refutation(clauses), with_hints(clauses)
        lines = as_trace(clauses, [(n, c, rng.sample(h, len(h))) for n, c, h in hinted])
        shuffled = b"\n".join(rng.sample(lines.splitlines(), lines.count(b"\n")))
        binary_lrat = b"".join(b"a" + as_bytes([n, *c, 0, *h, 0]) for n, c, h in hinted)
        drat, lrat = (as_text(steps), as_binary(steps)), (as_lrat(hinted), binary_lrat)
        frat = as_frat(clauses, hinted), as_frat(clauses, hinted, binary=True)
        for proof in (*drat, *lrat, *frat, shuffled):
            assert check(clauses, proof) == VALID
            assert check(satisfiable, proof) != VALID


@pytest.mark.parametrize("seed", range(4))
def test_no_mutated_proof_passes_on_a_satisfiable_formula(check, seed):
    rng = random.Random(seed)
    for _ in range(10):
        variables = rng.randint(5, 20)
        clauses, satisfiable = barely_unsatisfiable(rng, variables)
        steps, hinted = refutation(clauses), with_hints(clauses)
        for _ in range(5):
            drat = [
                (d, mutated(rng, c, variables + 2) if rng.random() < 0.3 else c) for d, c in steps
            ]
            drat.insert(rng.randint(0, len(drat)), (True, rng.choice(satisfiable)))
            drat.insert(0, (False, rng.choice([clauses[-1], [-variables - 1]])))
            lrat = [
                (n, mutated(rng, c, variables + 1), mutated(rng, h, n))
                if rng.random() < 0.3
                else (n, c, h)
                for n, c, h in hinted
            ]
            data = bytearray(as_binary(steps) + b"a\0")
            data[rng.randrange(len(data))] = rng.randrange(256)
            # This one calls the clauses of the unsatisfiable formula original.
            frat = as_frat(clauses, lrat, binary=rng.random() < 0.5)
            trace = as_trace(satisfiable, lrat)
            for proof in (as_text(drat), as_lrat(lrat), trace, frat, bytes(data)):
                assert check(satisfiable, proof) != VALID


@pytest.mark.parametrize("seed", range(4))
def test_no_random_proof_passes_on_a_satisfiable_formula(check, seed):
    """Most steps are sound, so that a single lapse of the checker would let the proof through."""
    rng = random.Random(seed)
    for _ in range(100):
        _, clauses = barely_unsatisfiable(rng, 5)
        live, steps, lapses = list(clauses), [], 1
        while chain(live, []) is None and len(steps) < 60:
            lemma = random_clause(rng, 8, rng.randint(1, 3))
            if live and rng.random() < 0.1:
                steps.append((True, live.pop(rng.randrange(len(live)))))
            elif is_redundant(live, lemma) or (lapses := lapses - 1) >= 0 or len(steps) > 30:
                steps.append((False, lemma))
                live.append(lemma)
        assert check(clauses, as_text([*steps, (False, [])])) != VALID


@pytest.mark.parametrize("seed", range(4))
def test_any_run_of_sound_steps_to_a_conflict_passes(check, seed):
    rng = random.Random(seed)
    for _ in range(25):
        clauses, _ = barely_unsatisfiable(rng, 7)
        live, steps = list(clauses), []
        while chain(live, []) is None:
            lemma = random_clause(rng, 10, rng.randint(1, 4))
            if is_redundant(live, lemma):
                steps.append((False, lemma))
                live.append(lemma)
            index = rng.randrange(len(live))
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
    assert fault.startswith("step 2 of the proof (line 3) adds the clause (1), which the checker")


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
        b"5 2 0 1 1 2 0\n6 0 5 5 1 3 4 0\n",
        b"WARNING: FPU\n|  Parse |\n------\ns UNSATISFIABLE\no proof DRUP\n2 0\nc 1\nDone.\n0\n",
        b"c banner\no proof DRUP\na\x04\x00a\x00s UNSATISFIABLE\n",
        b"o 1 1 2 0\nt 3 0\na 5 2 0 l 9 0\nr 5 7 0\nd 1 1 2 0\na 6 0\nf 6 0\n",
        b"o\x01\x02\x04\x00chello\x00a\x05\x04\x00r\x05\x01\x00a\x06\x00",
    ],
)
def test_spellings_of_a_valid_proof(check, proof):
    assert check(Q, proof) == VALID


@pytest.mark.parametrize(
    ("proof", "fault"),
    [
        (b"2 0\n1 x 0\n0\n", "line 2: expected a number"),
        (b"a\x04\x00a\x02", "cannot be read: it stops in the middle of a step"),
        (b"a\x04\x00?\x00", "of no known kind"),
        (b"9" * 30 + b" 0\n", "too large"),
        (b"s UNSATISFIABLE\nWARNING: FPU\n0\n", "(line 3) adds the empty clause"),
        (b"o 1 1 2 0\no 5 2 0\na 6 0 l 5 3 4 0\n", "step 3 of the proof (line 3) adds the empty"),
        (b"5 0 1 0\n", "hint 1 names a clause that is not unit"),
        (b"5 2 0 1 2 0\n", "before it reaches a contradiction"),
        (b"4 d 1 0\n5 2 0 1 2 0\n", "hint 1 names a deleted or missing clause"),
        (b"5 2 0 1 2 0\n5 0 5 3 4 0\n", "not above"),
        (b"5 2 0 0\n6 0 5 3 4 0\n", "(2), which does not follow"),
        (b"5 2 0 -3 1 2 0\n6 0 5 3 4 0\n", "(2), which does not follow"),
        (Q_INPUTS + b"5 0 6 0\n6 0 5 0\n", "depends on itself"),
        (Q_INPUTS + b"5 2 0 0\n6 0 5 3 4 0\n", "clause 5, which is not a clause of the instance"),
        (Q_INPUTS + b"5 2 0 1 0\n6 0 5 3 4 0\n", "step 5 of the proof (line 5)"),
        (Q_INPUTS + b"6 0 9 0\n", "missing clause, number 9"),
    ],
)
def test_faults_are_named(check, proof, fault):
    found = check(Q, proof)
    assert fault in found
    assert not found.startswith(UNCHECKED)


@pytest.mark.parametrize(
    ("proof", "reason"),
    [
        (b"(assume h1 (or p q))\n(step t1 (cl) :rule resolution)\n", "does not know"),
        (b"CL: 5 <= 1 2\nVAR: 2 L: 0 V: 1 A: 5\n", "see its line 1"),
        (b"c fine\n5: resolve(1, 2)\n", "see its line 2"),
        (b"i 1 2 0\nl 2 0\n", "a kind of step, `i`"),
        (b"o 1 1 2 0\no x 2 1 2 0\na 6 0\n", "see its line 2"),
        (b"\x89proof\x00\x01", "binary format"),
        (b"-1 2 -1 -2 0\n0\n", "DPR"),
        (b"5 1 1 2 0 0\n6 0 5 3 4 0\n", "LPR"),
        (b"%QIR\np cnf 2 4\n", "QIR"),
        (b"pseudo-Boolean proof version 2.0\n", "VeriPB"),
        (b"c solved\ns UNSATISFIABLE\n", "no proof"),
        (b"1 2 0\n2c | 10000 |\n 0\n0\ns UNSATISFIABLE\n", "middle of its proof, at line 2"),
    ],
)
def test_what_only_another_tool_can_read_is_unchecked(check, proof, reason):
    found = check(Q, proof)
    assert found.startswith(UNCHECKED)
    assert reason in found


def test_the_rup_header_forbids_rat(check):
    proof = b"4 -1 -2 0\n-4 1 0\n-4 2 0\n-4 0\n-1 0\n2 0\n0\n"
    assert check(all_signs(3), proof) == VALID
    assert check(all_signs(3), RUP_HEADER + proof).startswith("step 2 of the proof (line 3)")
