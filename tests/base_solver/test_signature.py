"""The base makes MiniSat 2.2.0's search, in every mode."""

import csv
import re
import shutil
import subprocess

import pytest

from base_solver import Solver
from base_solver.cli.flags import parse_flags
from base_solver.library import SIGNATURE
from base_solver.option_table import read_options
from tests.base_solver.formulas import as_dimacs, circuit, loaded, pigeonhole, random_clauses

FLAGS = [
    *("", "-var-decay=0.5", "-cla-decay=0.6", "-rnd-freq=0.1 -rnd-seed=7", "-rnd-init"),
    *("-ccmin-mode=0", "-ccmin-mode=1", "-phase-saving=0", "-phase-saving=1", "-no-luby"),
    *("-rfirst=3 -rinc=1.3", "-gc-frac=0.01 -simp-gc-frac=0.01", "-no-elim", "-asymm"),
    *("-rcheck", "-asymm -rcheck", "-grow=6", "-grow=-2", "-cl-lim=4", "-cl-lim=-1 -sub-lim=-1"),
    *("-sub-lim=4", "-no-pre", "-no-pre -rcheck", "-no-pre -var-decay=0.5 -cla-decay=0.6"),
]
FORMULAS = {
    "pigeonhole": pigeonhole(7),
    "random": random_clauses(1, 170, 730),
    "circuit": circuit(2, 250, 500, 900),
}
# What Debian's minisat prints for these.
PINNED = {
    ("pigeonhole", ""): (46, 10495, 13010, 121703, 170670),
    ("pigeonhole", "-no-pre"): (46, 10717, 13419, 160920, 168843),
    ("random", ""): (27, 4941, 5984, 167835, 45483),
    ("random", "-no-pre"): (10, 1585, 1964, 54771, 16885),
    ("circuit", ""): (15, 3025, 3800, 371913, 54981),
    ("circuit", "-no-pre"): (15, 2429, 3203, 339124, 42744),
}


def options_of(flags):
    return {"pre": True, **parse_flags(flags.split(), read_options())[0]}


def signature_of(clauses, flags, **mode):
    solver = loaded(clauses, **options_of(flags), **mode)
    solver.solve()
    return tuple(solver.signature().values())


def minisat_signature(clauses, flags):
    done = subprocess.run(
        ["minisat", *flags.split()], input=as_dimacs(clauses), capture_output=True, text=True
    )
    names = (name.replace("_", " ") for name in SIGNATURE)
    return tuple(int(re.search(rf"^{name} +: (\d+)", done.stdout, re.M)[1]) for name in names)


@pytest.mark.parametrize(("name", "flags"), PINNED)
def test_signatures_are_pinned(name, flags):
    assert signature_of(FORMULAS[name], flags) == PINNED[name, flags]


@pytest.mark.parametrize("flags", FLAGS)
def test_the_interpreter_makes_the_same_search(flags):
    for clauses in (pigeonhole(5), circuit(3, 40, 80, 150)):
        assert signature_of(clauses, flags, interpreted=True) == signature_of(clauses, flags)


@pytest.mark.parametrize("flags", FLAGS)
def test_the_checked_build_makes_the_same_search_and_finds_no_fault(flags):
    for clauses in (pigeonhole(6), circuit(4, 120, 240, 440)):
        assert signature_of(clauses, flags, checked=True) == signature_of(clauses, flags)


@pytest.mark.skipif(not shutil.which("minisat"), reason="minisat is not installed")
@pytest.mark.parametrize("flags", FLAGS)
def test_minisat_makes_the_same_search(flags):
    for seed in range(100 * FLAGS.index(flags), 100 * FLAGS.index(flags) + 6):
        for clauses in (
            circuit(seed, 200, 400, 720),
            circuit(seed, 20, 60, 70),
            random_clauses(seed, 130, 555),
            random_clauses(seed, 40, 110, (1, *[2, 3, 4] * 9)),
        ):
            assert signature_of(clauses, flags) == minisat_signature(clauses, flags), seed


def corpus_rows(corpus, table):
    with (corpus / table).open() as file:
        return list(csv.DictReader(file, delimiter="\t"))


def file_signature(path, flags):
    solver = Solver(**options_of(flags))
    solver.read(path)
    solver.solve()
    return solver.signature()


@pytest.mark.parametrize(("column", "flags"), [("simp", ""), ("nopre", "-no-pre")])
def test_real_instances_that_take_under_a_second(corpus, column, flags):
    rows = [r for r in corpus_rows(corpus, "cnf.tsv") if float(r[f"{column}_seconds"] or 99) < 1]
    assert rows
    for row in rows:
        expected = {name: int(row[f"{column}_{name}"]) for name in SIGNATURE}
        assert file_signature(corpus / row["path"], flags) == expected, row["path"]


def test_real_instances_under_other_options(corpus):
    rows = corpus_rows(corpus, "options.tsv")
    assert rows
    for row in rows:
        expected = {name: int(row[name]) for name in SIGNATURE}
        assert file_signature(corpus / row["path"], row["options"]) == expected, row
