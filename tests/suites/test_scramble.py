import hashlib
import os
from collections import Counter
from itertools import product

from hypothesis import given
from hypothesis import strategies as st

from hacklab.formats.dimacs import Cnf, read_dimacs
from hacklab.suites.generate.rng import Rng
from hacklab.suites.scramble import scrambles
from hacklab.suites.scramble.cnf import permuted_cnf
from hacklab.suites.scramble.scrambles import prune, scrambled
from hacklab.suites.suite import load_suite
from tests.suites.files import write

LITERALS = st.integers(-6, 6).filter(bool)


def satisfied_counts(cnf):
    """For each number of clauses, how many assignments satisfy just that many."""
    clauses = list(cnf)
    models = map(set, product(*((v, -v) for v in range(1, cnf.variables + 1))))
    return Counter(sum(not model.isdisjoint(c) for c in clauses) for model in models)


@given(st.lists(st.lists(LITERALS, max_size=4), max_size=12), st.integers(0, 99))
def test_a_scramble_is_the_same_problem(clauses, seed):
    cnf = Cnf.from_clauses(clauses)
    other = permuted_cnf(cnf, Rng(seed))
    assert sorted(map(len, other)) == sorted(map(len, clauses))
    assert satisfied_counts(other) == satisfied_counts(cnf)


def test_names_signs_and_order_all_change():
    cnf = Cnf.from_clauses([[size] * size for size in range(1, 30)])
    other = list(permuted_cnf(cnf, Rng(1)))
    assert [len(clause) for clause in other] != list(range(1, 30))
    assert any(abs(clause[0]) != len(clause) for clause in other)
    assert {clause[0] > 0 for clause in other} == {True, False}


def test_wide_gaps_in_the_numbering_stay():
    other = permuted_cnf(Cnf.from_clauses([[5, -200_000_000], [7]]), Rng(1))
    assert {abs(literal) for clause in other for literal in clause} == {5, 7, 200_000_000}


def test_the_bytes_depend_on_the_seed_alone(lab):
    write("a.yaml", "instances: [{generate: parity, bits: 9}]")
    (instance,) = load_suite("a.yaml", lab).instances
    assert scrambled(instance, 0) == instance.path
    assert hashlib.sha256(scrambled(instance, 1).read_bytes()).hexdigest()[:12] == "51f19e801a19"
    assert scrambled(instance, 2).read_bytes() != scrambled(instance, 1).read_bytes()
    assert read_dimacs(scrambled(instance, 2)).warnings == ()


def test_pruning_takes_the_oldest_and_spares_what_may_be_in_use(lab):
    for name, date in [("oldest", 1), ("older", 2), ("old", 3)]:
        os.utime(write(name, b"x" * 10), (date, date))
    write("new", b"x" * 10)
    prune(lab, 25)
    assert sorted(path.name for path in lab.iterdir()) == ["new", "old"]
    prune(lab, 0)
    assert [path.name for path in lab.iterdir()] == ["new"]


def test_a_new_scramble_makes_room_for_itself(lab, monkeypatch):
    monkeypatch.setattr(scrambles, "KEPT_BYTES", 0)
    stale = write(lab.parent / "cache" / "scrambles" / "stale.cnf", "1 0")
    os.utime(stale, (1, 1))
    write("a.cnf", "p cnf 1 1\n1 0\n")
    assert scrambled(load_suite("a.cnf", lab).instances[0], 1).exists()
    assert not stale.exists()
