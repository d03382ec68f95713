"""QRP: Q-resolution of clauses for false QBFs, and of cubes for true ones."""

import random
import shutil
import subprocess

import pytest

from tests.verifiers.proofs import UNCHECKED, VALID, as_line, mutated, random_clause
from tests.verifiers.qbfs import as_qrp, game_proof, is_true, random_qbf

# For all 1, some 2 equals it. So it is true, and false with the quantifiers exchanged.
EQUAL = [[1, -2], [-1, 2]]
FOLLOWS, LEADS = [("a", [1]), ("e", [2])], [("e", [2]), ("a", [1])]
TRACING = ["depqbf", "--dep-man=simple", "--no-lazy-qpup", "--no-qbce-dynamic"]


def opposite(rng, prefix, clauses):
    """A formula of the other truth value, a few small changes away."""
    truth, prefix, clauses = is_true(prefix, clauses), list(prefix), list(clauses)
    while is_true(prefix, clauses) == truth:
        place = rng.randrange(len(clauses))
        if rng.random() < 0.6:
            prefix.insert(rng.randrange(len(prefix)), prefix.pop(rng.randrange(len(prefix))))
        elif truth:
            clauses.append(random_clause(rng, len(prefix), 2))
        else:
            clauses[place] = clauses[place] + random_clause(rng, len(prefix), 1)
    return prefix, clauses


@pytest.mark.parametrize("seed", range(6))
def test_no_mutated_proof_establishes_a_false_claim(check, seed):
    rng, binary, claims = random.Random(seed), seed % 2, set()
    for _ in range(12):
        prefix, clauses = random_qbf(rng)
        claim, steps = is_true(prefix, clauses), game_proof(prefix, clauses)
        claims.add(claim)
        assert check(clauses, as_qrp(prefix, steps, binary), prefix, claim) == VALID
        assert check(clauses, as_qrp(prefix, steps, binary), prefix, not claim) != VALID
        other_prefix, other_clauses = opposite(rng, prefix, clauses)
        for rate in (0, 0.05, 0.1, 0.2, 0.4):
            changed = [
                (n, mutated(rng, literals, 6), [abs(each) for each in mutated(rng, used, n)][:2])
                if rng.random() < rate
                else (n, literals, used)
                for n, literals, used in steps
            ]
            # The trace keeps the prefix under which it was right.
            proof = as_qrp(prefix, changed, binary)
            assert check(other_clauses, proof, other_prefix, claim) != VALID
    assert claims == {True, False}


@pytest.mark.parametrize("options", ["--trace", "--trace=bqrp", "--trace --long-dist-res"])
def test_depqbfs_traces_pass(check, options):
    if not shutil.which("depqbf"):
        pytest.skip("needs depqbf")
    rng = random.Random(options)
    odd = [(FOLLOWS, []), (FOLLOWS, [[1, -1]]), (FOLLOWS, [[2], []]), (LEADS, [[1], [2, 2]])]
    for prefix, clauses in odd + [random_qbf(rng, rng.randint(4, 24)) for _ in range(30)]:
        lines = [[kind, *variables, 0] for kind, variables in prefix] + [[*c, 0] for c in clauses]
        text = f"p cnf {len(prefix)} {len(clauses)}\n{''.join(map(as_line, lines))}"
        done = subprocess.run(TRACING + options.split(), input=text.encode(), capture_output=True)
        assert check(clauses, done.stdout, prefix, {10: True, 20: False}[done.returncode]) == VALID


@pytest.mark.parametrize(
    ("prefix", "clauses", "claim", "body", "fault"),
    [
        (LEADS, EQUAL, False, "1 1 -2 0 0\n2 -1 2 0 0\n3 0 1 2 0", VALID),
        (LEADS, EQUAL, False, "# reduced\n1 -2 0 0\n2 2 0 0\n3 9 0 0\n4 0 1 2 0\nr UNSAT", VALID),
        (FOLLOWS, EQUAL, True, "1 1 0 0\n2 -1 0 0\n3 0 1 2 0\nr SAT", VALID),
        (FOLLOWS, EQUAL, False, "1 1 -2 0 0\n2 -1 2 0 0\n3 0 1 2 0", "before the pivot"),
        (FOLLOWS, EQUAL, False, "1 1 -2 0 0\n2 -2 0 1 0\n3 0 2 0", "does not allow it to drop"),
        (FOLLOWS, EQUAL, False, "1 -2 0 0\n2 2 0 0\n3 0 1 2 0", "not a clause of the instance"),
        (FOLLOWS, [[1, -1]], False, "1 1 -1 0 0\n2 0 1 0", "not a clause of the instance"),
        (FOLLOWS, [[1, 2], [-1, 2]], False, "1 1 2 0 0\n2 -1 2 0 0\n3 0 1 2 0", "no existential"),
        ([], EQUAL, False, "1 1 -2 0 0\n2 -1 2 0 0\n3 0 1 2 0", "more than one variable"),
        (LEADS, EQUAL, False, "1 -2 0 0\n2 -2 -1 0 1 0\n3 0 2 0", "do not give"),
        (LEADS, EQUAL, False, "1 0 1 0", "does not come before it"),
        (LEADS, EQUAL, False, "1 -2 0 0\n1 2 0 0", "two steps have the number 1"),
        (LEADS, EQUAL, False, "1 -2 0 0\nr UNSAT", "ends before"),
        (LEADS, EQUAL, True, "1 1 0 0\n2 -1 0 0\n3 0 1 2 0", "does not satisfy every clause"),
        (LEADS, EQUAL, True, "1 2 -2 0 0\n2 0 1 0", "both signs"),
        (LEADS, EQUAL, True, "1 1 2 0 0\n2 -1 -2 0 0\n3 0 1 2 0", "before the pivot"),
        ([], [[1, 2], [-1, 2], [1, -2], [-1, -2]], True, "1 0 0", "does not satisfy"),
        ([], [[1, 2], [-1, 2], [1, -2], [-1, -2, 3]], True, "1 0 0", VALID),
    ],
)
def test_each_rule_is_enforced(check, prefix, clauses, claim, body, fault):
    found = check(clauses, f"p qrp 2 2\n{body}\n".encode(), prefix, claim)
    assert fault in found
    assert not found.startswith(UNCHECKED)


@pytest.mark.parametrize("proof", [b"%QIR\n", b"u 1 -2 0\n", b"2 0\n0\n"])
def test_other_formats_are_unchecked_for_a_qbf(check, proof):
    assert check(EQUAL, proof, LEADS, False).startswith(UNCHECKED)
