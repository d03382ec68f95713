import csv
import hashlib
import os

import pytest

from hacklab import Lab
from hacklab.common.words import Answer
from hacklab.suites.instance import CATEGORIES
from hacklab.suites.suite import load_suite, load_suites, outline_of
from tests.suites.files import write

SHARED_CACHE = os.environ["HACKLAB_CACHE"]


@pytest.mark.parametrize("name", ["smoke", "quick", "standard"])
def test_a_suite_and_its_twin_span_enough_families(lab, name):
    suite, twin = (outline_of(spec, lab) for spec in (name, f"{name}-twin"))
    assert len({item.family for item in suite.items}) >= 10
    assert {item.category for item in suite.items} == set(CATEGORIES)
    assert twin.timeout == suite.timeout > 0
    assert twin.scrambles == suite.scrambles
    for item, other in zip(suite.items, twin.items, strict=True):
        assert item.origin.parameters == other.origin.parameters
        assert item.origin.seed != other.origin.seed


@pytest.fixture
def _shared_cache(monkeypatch):
    """Generating a whole suite takes seconds, so these tests keep what they generate."""
    monkeypatch.setenv("HACKLAB_CACHE", SHARED_CACHE)


@pytest.mark.usefixtures("_shared_cache")
@pytest.mark.parametrize("name", ["smoke", "quick"])
def test_a_twin_shares_no_instance_with_its_suite(lab, name):
    both = load_suites([name, f"{name}-twin"], lab)
    assert len(both.instances) == 2 * len(outline_of(name, lab).items)
    assert {one.status for one in both.instances} >= {Answer.SAT, Answer.UNSAT}
    assert not both.warnings


@pytest.mark.usefixtures("_shared_cache")
def test_quick_of_release_0_1_0_has_the_instances_that_it_had(lab):
    suite = load_suite("quick@0.1.0", lab)
    ids = " ".join(one.id for one in suite.instances)
    assert hashlib.sha256(ids.encode()).hexdigest()[:16] == "d381b6f3d66817d1"
    assert (suite.name, suite.timeout, suite.scrambles) == ("quick@0.1.0", 5, None)


@pytest.mark.parametrize(("name", "size"), [("quick", 28), ("standard", 67)])
def test_a_release_reaches_twins_and_the_suites_that_a_lab_builds_on_them(lab, name, size):
    def recipes(spec):
        return [item.origin for item in outline_of(spec, lab).items]

    earlier = recipes(f"{name}@0.1.0")
    assert len(earlier) == size
    assert earlier != recipes(name)
    assert [one.seed for one in recipes(f"{name}-twin@0.1.0")] == [
        one.seed + 1000 for one in earlier
    ]
    for own in ("mine", name):
        path = write(f"benchmarks/{own}.yaml", f"instances: [suite: {name}]")
        assert recipes(f"{own}@0.1.0") == recipes(f"{path}@0.1.0") == earlier


def test_real_lists_labelled_files_at_fixed_commits(lab):
    items = outline_of("real", lab).items
    assert len({item.origin.sha256 for item in items}) == len(items) == 38
    for item in items:
        assert item.status
        assert item.category in CATEGORIES
        assert len(item.origin.urls[0].split("/")[5]) == 40
        assert all(url.endswith(item.origin.gbd_hash) for url in item.origin.urls[1:])


def test_real_can_be_filled_from_local_copies(corpus):
    with (corpus / "real.tsv").open(encoding="utf-8") as table:
        rows = list(csv.DictReader(table, delimiter="\t"))
    assert not Lab().fetch(suite="real", source=corpus).failed
    found = [
        (item.family, item.status, item.origin.sha256)
        for item in outline_of("real", Lab().root).items
    ]
    assert found == [(row["family"], row["status"], row["sha256"]) for row in rows]
