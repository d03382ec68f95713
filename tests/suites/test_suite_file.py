import pytest

from hacklab.common.errors import InputError
from hacklab.common.words import Answer
from hacklab.suites.catalog import list_suites
from hacklab.suites.suite import load_suite, outline_of
from tests.suites.files import names, write, write_formulas


def test_a_suite_file_mixes_files_generators_and_suites(lab):
    write_formulas("sets/a.cnf", "sets/more/b.cnf")
    write("sets/inner.yaml", "timeout: 9\ninstances: [{generate: parity, bits: 8, count: 2}]")
    write(
        "sets/mine.yaml",
        """
        Instances:
          - a.cnf
          - {path: more, category: Crafted, family: 007, status: sat}
          - suite: inner
          - gone.cnf
        """,
    )
    suite = load_suite("sets/mine.yaml", lab)
    assert [(one.name, one.category, one.family, one.status) for one in suite.instances] == [
        ("a.cnf", "other", "a", None),
        ("b.cnf", "crafted", "007", Answer.SAT),
        ("parity-bits8-seed1.cnf", "crafted", "parity", Answer.UNSAT),
        ("parity-bits8-seed2.cnf", "crafted", "parity", Answer.UNSAT),
    ]
    assert (suite.name, suite.timeout) == ("mine", 9)
    assert [error.path.name for error in suite.skipped] == ["gone.cnf"]


def test_a_labs_suite_hides_a_shipped_one_and_can_build_on_it(lab):
    shipped = names(load_suite("smoke", lab))
    write_formulas("benchmarks/a.cnf")
    write("benchmarks/smoke.yml", "instances: [a.cnf, suite: smoke]")
    assert names(load_suite("smoke", lab)) == ["a.cnf", *shipped]


def test_another_seed_drops_a_written_status(lab):
    write("a.yaml", "instances: [{generate: uniform, variables: 9, status: SAT}]")
    write("b.yaml", "seed_offset: 10\ninstances: [suite: a.yaml]")
    (a,), (b,) = (load_suite(name, lab).instances for name in ("a.yaml", "b.yaml"))
    assert (a.status, b.status, b.origin.seed) == (Answer.SAT, None, 11)


@pytest.mark.parametrize(
    ("entry", "message"),
    [
        ("{generate: pairty, bits: 5}", "Did you mean 'parity'"),
        ("{generat: parity, bits: 5}", "Did you mean 'generate'"),
        ("{generate: parity, bit: 5}", "Did you mean 'bits'"),
        ("{generate: parity}", "needs the parameter 'bits'"),
        ("{generate: parity, bits: 0}", "above 0"),
        ("{generate: parity, bits: 2.5}", "whole number"),
        ("{generate: parity, bits: 5, status: SAT}", "UNSAT by construction"),
        ("{generate: parity, bits: 5, count: 1000000000}", "limit of 100,000"),
        ("{generate: pigeonhole, holes: 3, choices: 4}", "at most holes"),
        ("{generate: parity, path: a.cnf}", "exactly one of"),
        ("{path: a.cnf, status: maybe}", "no status called"),
        ("{path: a.cnf, category: crfted}", "Did you mean 'crafted'"),
        ("{suite: mine}", "includes itself"),
        ("{suite: smok}", "Did you mean 'smoke'"),
    ],
)
def test_a_bad_entry_is_named_with_its_line(lab, entry, message):
    path = write("benchmarks/mine.yaml", f"version: 1\ninstances:\n  - {entry}\n")
    with pytest.raises(InputError, match=message) as caught:
        load_suite("mine", lab)
    assert (caught.value.path, caught.value.line) == (path, 3)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("version: 2\nnovelty: 1", "Upgrade hacklab"),
        ("", "'instances' is missing"),
        ("instances: []", "lists no instances"),
        ("timeout: 0\ninstances: [a.cnf]", "at least"),
        ("instances: [{path: a.cnf, status: SAT}, {path: a.cnf, status: UNSAT}]", "but as SAT"),
        ('instances: ["a\\0.cnf"]', "cannot be a path"),
    ],
)
def test_a_bad_suite_file_is_refused(lab, text, message):
    write_formulas("a.cnf")
    write("mine.yaml", text)
    with pytest.raises(InputError, match=message):
        load_suite("mine.yaml", lab)


def test_listing_generates_nothing_and_survives_a_broken_suite(lab):
    write("benchmarks/broken.yaml", "instances: [")
    write("benchmarks/big.yaml", "instances: [{generate: uniform, variables: 900000, count: 3}]")
    listed = {one.name: one for one in list_suites(lab)}
    big = listed["big"]
    assert (big.instances, big.families, big.shipped) == (3, ("uniform",), False)
    assert "not valid YAML" in str(listed["broken"].problem)
    assert listed["quick"].shipped
    assert not (lab.parent / "cache").exists()


@pytest.mark.parametrize(
    ("text", "scrambles"),
    [
        ("scrambles: 0\ninstances: [suite: quick]", 0),
        ("instances: [suite: quick, suite: quick-twin]", 2),
        ("instances: [suite: quick, suite: smoke]", None),
    ],
)
def test_scrambles_are_the_suites_own_or_those_that_its_entries_agree_on(lab, text, scrambles):
    write("benchmarks/mine.yaml", text)
    assert outline_of("mine", lab).scrambles == scrambles


@pytest.mark.parametrize("count", ["-1", "1001", "two"])
def test_a_bad_number_of_scrambles_is_refused(lab, count):
    write("benchmarks/mine.yaml", f"instances: [suite: quick]\nscrambles: {count}")
    with pytest.raises(InputError, match="line 2: 'scrambles'"):
        outline_of("mine", lab)
