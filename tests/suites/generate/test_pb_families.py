import pytest

from hacklab.common.errors import InputError
from hacklab.formats.opb import read_opb
from hacklab.suites.generate.generator import family_named, family_names, recipe_for
from hacklab.suites.scramble.scrambles import scrambled
from hacklab.suites.subset import filtered, save_suite
from hacklab.suites.suite import load_suite, outline_of
from hacklab.verifiers.pb_model import valued
from hacklab.verifiers.pb_search import quick_pb_model
from tests.formats.pb_problems import assignments, made, saved

FAMILIES = [name for name in family_names() if family_named(name).format in ("opb", "wbo")]


def test_the_shipped_suites_have_every_family_and_kind(lab):
    smoke = load_suite("pb-smoke", lab)
    for name in ("pb-smoke", "pb-quick"):
        assert sorted({item.family for item in outline_of(name, lab).items}) == FAMILIES
    assert {one.category for one in smoke.instances} == {
        *("DEC-LIN", "DEC-NLC", "OPT-LIN", "OPT-NLC", "SOFT-LIN", "SOFT-NLC", "PARTIAL-LIN")
    }
    # If these move, stored results no longer match the suites.
    pins = "a9e801 5a745e fa2979 a79a8a 72ed2b 9b111b c2253e 72c29a e7d38d"
    assert " ".join(one.id[:6] for one in smoke.instances) == pins
    save_suite(filtered(smoke, categories=["opt-lin"]), "part", lab)
    assert [one.family for one in load_suite("part", lab).instances] == ["knapsack", "set_cover"]


@pytest.mark.parametrize("name", FAMILIES)
def test_a_stated_status_is_true_down_to_the_smallest_sizes(name):
    parameters = family_named(name).parameters
    sizes = {key: 3 for key, each in parameters.items() if each.annotation is int}
    sizes |= {"capacity": 9} if "capacity" in sizes else {}
    for seed, changed in enumerate({key: size} for key in sizes for size in (1, 2, 4)):
        try:
            problem, status = recipe_for(name, seed, sizes | changed).follow()
        except InputError as refusal:
            assert "The rule" in refusal.remedy
        else:
            assert status is None or quick_pb_model(problem), changed


def test_a_size_beyond_reason_is_refused(monkeypatch):
    monkeypatch.setattr("hacklab.suites.generate.pb_formula.MAX_SIZE", 1000)
    with pytest.raises(InputError, match="limit of 1,000"):
        recipe_for("knapsack", 1, {"items": 100, "dimensions": 100}).follow()


def test_a_scramble_keeps_the_class_and_the_value_of_every_model(lab):
    changed = 0
    for seed in range(60):
        case = made(seed)
        (instance,) = load_suite(str(saved(lab, case.text)), lab).instances
        clean, mixed = read_opb(instance.path), read_opb(scrambled(instance, 7))
        found = [valued(mixed, values) for values in assignments(mixed.names)]
        costs = sorted(each.cost or 0 for each in found if not each.fault)
        assert costs == case.model_costs() or not case.names
        assert (mixed.category, mixed.negated) == (clean.category, clean.negated)
        assert (mixed.variables, mixed.clauses) == (clean.variables, clean.clauses)
        changed += mixed != clean
    assert changed > 45
