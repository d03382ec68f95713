import math
from dataclasses import replace

import pytest

from hacklab.common.errors import InputError
from hacklab.suites.subset import filtered, sampled, save_suite
from hacklab.suites.suite import load_suite
from tests.suites.files import names, unit_clauses, write, write_formulas


@pytest.fixture
def suite(lab):
    write_formulas("crafted/aa1.cnf", "crafted/aa2.cnf", "crafted/aa3.cnf", "random/bb4.cnf")
    entries = "{path: crafted, status: SAT}, random, {generate: factoring, bits: 8, prime: yes}"
    write("all.yaml", f"timeout: 7\ninstances: [{entries}]")
    return load_suite("all.yaml", lab)


@pytest.mark.parametrize(
    ("filters", "places"),
    [
        ({"categories": ["Random", "application"]}, [3, 4]),
        ({"families": ["aa"], "variables": (2, None)}, [1, 2]),
        ({"statuses": ["unsat", "unknown"]}, [3, 4]),
        ({"clauses": (None, 2)}, [0, 1]),
        ({"seconds": (1, 5)}, [1]),
        ({"seconds": (1, None)}, [1, 2]),
    ],
)
def test_filters(suite, filters, places):
    times = dict(zip((one.id for one in suite.instances), (0.1, 2, math.inf), strict=False))
    part = filtered(suite, base_times=times, **filters)
    assert part.instances == tuple(suite.instances[place] for place in places)


@pytest.mark.parametrize(
    ("filters", "message"),
    [
        ({"families": ["factorin"]}, "Did you mean 'factoring'"),
        ({"clauses": (9, 10)}, "no instance of all"),
        ({"seconds": (1, 2)}, "hacklab bench base"),
    ],
)
def test_a_filter_that_leaves_nothing_says_why(suite, filters, message):
    with pytest.raises(InputError, match=message):
        filtered(suite, **filters)


def test_a_sample_is_seeded_nested_and_spread_over_families(suite):
    for seed in range(10):
        three = sampled(suite, 3, seed)
        assert len({one.family for one in three.instances}) == 3
        assert set(names(sampled(suite, 2, seed))) < set(names(three))
        backwards = replace(suite, instances=suite.instances[::-1])
        assert names(sampled(backwards, 3, seed)) == names(three)[::-1]
    assert len({sampled(suite, 3, seed).instances for seed in range(20)}) == 3
    assert sampled(suite, 99).instances == suite.instances


def test_a_saved_suite_loads_the_same_even_after_the_lab_moves(suite, lab):
    save_suite(suite, "kept", lab)
    assert load_suite("kept", lab) == replace(suite, name="kept")
    moved = lab.rename(lab.with_name("moved"))
    assert names(load_suite("kept", moved)) == names(suite)


def test_a_saved_status_does_not_pass_to_a_changed_file(suite, lab):
    save_suite(suite, "kept", lab)
    write("crafted/aa1.cnf", unit_clauses(9))
    changed = load_suite("kept", lab).instances[0]
    assert changed.status is None
    assert "has changed" in changed.warnings[0]


@pytest.mark.parametrize("name", ["../up", "", "a.yaml", "kept"])
def test_saving_loses_nothing(suite, lab, name):
    before = save_suite(suite, "kept", lab).read_bytes()
    with pytest.raises(InputError, match=r"suite's name|already exists"):
        save_suite(sampled(suite, 1), name, lab)
    assert [path.read_bytes() for path in (lab / "benchmarks").iterdir()] == [before]
