"""Steps are checked forwards and strictly: every deletion counts, and must name a live clause."""

import io
from collections import Counter

import pytest

from tests.base_solver.formulas import circuit, loaded, pigeonhole, random_clauses


def text_steps(proof):
    for line in proof.decode().splitlines():
        *words, end = line.split()
        assert end == "0"
        yield words[:1] == ["d"], [int(word) for word in words if word != "d"]


def binary_steps(proof):
    for step in proof.split(b"\0")[:-1]:
        lits, number, shift = [], 0, 0
        for byte in step[1:]:
            number |= (byte & 127) << shift
            shift += 7
            if byte < 128:
                lits.append(-(number >> 1) if number & 1 else number >> 1)
                number = shift = 0
        yield {ord("d"): True, ord("a"): False}[step[0]], lits


def follows(lemma, clauses):
    true = {-lit for lit in lemma}
    while True:
        size = len(true)
        for clause in clauses:
            if true.isdisjoint(clause):
                open_lits = [lit for lit in clause if -lit not in true]
                if not open_lits:
                    return True
                if len(open_lits) == 1:
                    true.add(open_lits[0])
        if len(true) == size:
            return False


def proof_of(clauses, **options):
    proof = io.BytesIO()
    answer = loaded(clauses, proof=proof, **options).solve()
    return answer, proof.getvalue()


@pytest.mark.parametrize(
    "options", [{}, {"pre": True}, {"pre": True, "asymm": True}, {"pre": True, "rcheck": True}]
)
def test_every_step_follows_and_unsat_ends_in_the_empty_clause(options):
    formulas = [pigeonhole(5), [[]], [[1], [-1]], [[1], [-1, 2], [-1, -2]]]
    formulas += [circuit(seed, 20, 40, 100) for seed in range(12)]
    formulas += [random_clauses(seed, 25, 90, (1, *[2, 3, 3, 3] * 8)) for seed in range(12)]
    for clauses in formulas:
        answer, proof = proof_of(clauses, rfirst=5, **options)
        live = Counter(map(frozenset, clauses))
        for is_deletion, lits in binary_steps(proof):
            assert live[frozenset(lits)] > 0 if is_deletion else follows(lits, +live)
            live[frozenset(lits)] += -1 if is_deletion else 1
        assert answer != bool(live[frozenset()])


def test_text_binary_and_interpreted_proofs_have_the_same_steps():
    spread = [[lit * 700 for lit in clause] for clause in pigeonhole(4)]
    _, binary = proof_of(spread, pre=True)
    _, text = proof_of(spread, pre=True, binary_proof=False)
    assert list(binary_steps(binary)) == list(text_steps(text))
    assert any(is_deletion for is_deletion, _ in text_steps(text))
    assert proof_of(spread, pre=True, interpreted=True)[1] == binary
    assert proof_of(spread, pre=True, interpreted=True, binary_proof=False)[1] == text
