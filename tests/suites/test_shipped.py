import pytest

from hacklab.common.words import Answer
from hacklab.suites.instance import CATEGORIES
from hacklab.suites.suite import load_suites, outline_of


@pytest.mark.parametrize("name", ["smoke", "quick", "standard"])
def test_a_suite_and_its_twin_span_enough_families(lab, name):
    suite, twin = (outline_of(spec, lab) for spec in (name, f"{name}-twin"))
    assert len({item.family for item in suite.items}) >= 10
    assert {item.category for item in suite.items} == set(CATEGORIES)
    assert twin.timeout == suite.timeout > 0
    for item, other in zip(suite.items, twin.items, strict=True):
        assert item.origin.parameters == other.origin.parameters
        assert item.origin.seed != other.origin.seed


@pytest.mark.parametrize("name", ["smoke", "quick"])
def test_a_twin_shares_no_instance_with_its_suite(lab, name):
    both = load_suites([name, f"{name}-twin"], lab)
    assert len(both.instances) == 2 * len(outline_of(name, lab).items)
    assert {one.status for one in both.instances} >= {Answer.SAT, Answer.UNSAT}
    assert not both.warnings
