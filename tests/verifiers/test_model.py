import numpy as np
from hypothesis import given
from hypothesis import strategies as st

from hacklab.formats.dimacs import Cnf
from hacklab.verifiers.model import model_fault, quick_model

literals = st.sampled_from([sign * variable for variable in range(1, 6) for sign in (1, -1)])


@given(st.lists(st.lists(literals, max_size=4), max_size=6), st.lists(literals, unique_by=abs))
def test_the_first_clause_without_a_listed_literal_is_named(clauses, model):
    fault = model_fault(Cnf.from_clauses(clauses), np.array([*model, 0], np.int32))
    bad = [number for number, clause in enumerate(clauses, 1) if set(clause).isdisjoint(model)]
    if bad:
        assert f"clause {bad[0]} ({' '.join(map(str, [*clauses[bad[0] - 1], 0]))})" in fault
    else:
        assert fault is None


def test_a_variable_set_both_ways_is_a_fault_even_if_no_clause_has_it():
    fault = model_fault(Cnf.from_clauses([[1]]), np.array([1, 9, -9], np.int32))
    assert fault == "the model sets variable 9 both true and false"


def test_a_quick_search_finds_a_model_only_where_there_is_one():
    assert quick_model(Cnf.from_clauses([[1, 2], [-1]])).tolist() == [-1, 2]
    assert quick_model(Cnf.from_clauses([[1], [-1]])) is None
