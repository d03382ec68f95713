import bz2
import gzip
import lzma
import os
from dataclasses import replace

import pytest

from hacklab.common.errors import InputError
from hacklab.suites import cache
from hacklab.suites.file_formats import CNF, FORMATS
from hacklab.suites.suite import load_suite, load_suites
from tests.suites.files import names, unit_clauses, write, write_formulas

CLEAN = b"p cnf 2 2\n1 -2 0\n2 0\n"


@pytest.mark.parametrize("pack", [bytes, gzip.compress, bz2.compress, lzma.compress])
def test_an_instance_is_known_by_its_formula(lab, pack):
    write("clean.cnf", CLEAN)
    write("messy", pack(b"c hello\r\np  cnf 2 2\r\n1\r\n-2 0\t2 0\r\n%\r\n0\r\n"))
    (clean,), (messy,) = (load_suite(name, lab).instances for name in ("clean.cnf", "messy"))
    assert messy.id == clean.id
    assert messy.path.read_bytes() == CLEAN
    assert (messy.variables, messy.clauses, messy.status) == (2, 2, None)


def test_a_second_load_parses_nothing_and_warns_again(lab, monkeypatch):
    write("a.cnf", "p cnf 2 2\n1 -2\n2 0\n")
    first = load_suite("a.cnf", lab)
    monkeypatch.setitem(FORMATS, "cnf", replace(CNF, read=None))
    assert load_suite("a.cnf", lab) == first
    assert first.warnings[0].startswith(f"{lab / 'a.cnf'}, line 2: a closing 0")


def test_a_change_that_keeps_size_and_date_is_seen(lab):
    path = write("a.cnf", "p cnf 2 2\n1 -2 0\n2 0\n")
    stamp = path.stat().st_mtime_ns
    load_suite("a.cnf", lab)
    write(path, "p cnf 2 2\n-1 2 0\n2 0\n")
    os.utime(path, ns=(stamp, stamp))
    assert b"-1 2 0" in load_suite("a.cnf", lab).instances[0].path.read_bytes()


def test_a_file_that_changes_while_it_is_read_is_not_noted(lab, monkeypatch):
    write("a.cnf", CLEAN)
    changing = replace(CNF, read=lambda path: CNF.read(write(path, unit_clauses(1))))
    with monkeypatch.context() as patch, pytest.raises(InputError, match="changed while"):
        patch.setattr(cache, "detected_format", lambda *_: changing)
        load_suite("a.cnf", lab)
    write("a.cnf", CLEAN)
    assert load_suite("a.cnf", lab).instances[0].path.read_bytes() == CLEAN


@pytest.mark.parametrize("damage", [os.remove, lambda path: os.truncate(path, 5)])
@pytest.mark.parametrize("part", ["instances", "instance-notes"])
def test_a_damaged_cache_is_mended(lab, damage, part):
    write("a.cnf", CLEAN)
    load_suite("a.cnf", lab)
    damage(next((lab.parent / "cache" / part).iterdir()))
    assert load_suite("a.cnf", lab).instances[0].path.read_bytes() == CLEAN


def test_a_folder_is_searched_in_depth_for_instances_alone(lab):
    write_formulas("s/h10.cnf", "s/h9.CNF.xz", "s/z/y.dimacs", "s/README", "s/._h9.cnf", "o/l.cnf")
    (lab / "s/z/loop").symlink_to(lab / "s")
    (lab / "s/linked").symlink_to(lab / "o")
    assert names(load_suite("s", lab)) == ["h9.CNF.xz", "h10.cnf", "l.cnf", "y.dimacs"]


@pytest.mark.parametrize(
    ("spec", "found"),
    [
        ("s/*.cnf", ["a.cnf", "b[1].cnf"]),
        ("s/**/c.*", ["c.cnf"]),
        ("s/*", ["a.cnf", "b[1].cnf", "c.cnf"]),
        ("s/b[1].cnf", ["b[1].cnf"]),
        ("s/*.sat", ["e.sat"]),
        ("s/*/../a.cnf", ["a.cnf"]),
    ],
)
def test_globs(lab, spec, found):
    write_formulas("s/a.cnf", "s/b[1].cnf", "s/d/c.cnf", "s/e.sat")
    assert names(load_suite(spec, lab)) == found


def test_bad_files_are_reported_and_skipped(lab):
    write("s/good.cnf", CLEAN)
    write("s/bad.cnf", "p cnf 1 1\n1 x 0\n")
    (lab / "s/dangling.cnf").symlink_to("nowhere")
    os.mkfifo(lab / "s/pipe.cnf")
    suite = load_suite("s", lab)
    assert names(suite) == ["good.cnf"]
    places = [(error.path.name, error.line) for error in suite.skipped]
    assert places == [("bad.cnf", 2), ("dangling.cnf", None), ("pipe.cnf", None)]


@pytest.mark.parametrize(
    ("spec", "message"),
    [
        ("quik", "Did you mean 'quick'"),
        ("gone.cnf", "no such file"),
        ("gone.yaml", "no such file"),
        ("empty", "no instances here"),
        ("*.xz", "no instances here"),
        ("bad.cnf", "line 2"),
        ("", "no suite"),
        ("x" * 300, "no suite"),
    ],
)
def test_nothing_to_run_is_an_error(lab, spec, message):
    write("bad.cnf", "p cnf 1 1\n1 x 0\n")
    (lab / "empty").mkdir()
    with pytest.raises(InputError, match=message):
        load_suite(spec, lab)


def test_a_formula_counts_once_and_names_are_unique(lab):
    write_formulas("s/a/x/1.cnf", "s/b/x/1.cnf", "s/c/1.cnf", "s/c/2.cnf")
    write("s/d/copy.cnf", "c a copy\n" + unit_clauses(1))
    suite = load_suite("s", lab)
    assert names(suite) == ["a/x/1.cnf", "b/x/1.cnf", "c/1.cnf", "2.cnf"]
    assert suite.warnings == [
        f"{lab}/s/d/copy.cnf: the same formula as {lab}/s/a/x/1.cnf, so it is left out."
    ]


def test_names_are_printable_and_still_unique(lab):
    write_formulas("s/a\x1b.cnf", "s/a\n.cnf", os.fsdecode(b"s/a\xe9.cnf"))
    assert names(load_suite("s", lab)) == [r"a\n.cnf", r"a\x1b.cnf", r"a\udce9.cnf"]


@pytest.mark.parametrize(
    ("path", "category", "family"),
    [
        ("s/industrial/velev/SAT/1.cnf", "application", "velev"),
        ("s/crafted/hole9.cnf", "crafted", "hole"),
        ("s/sc09-Random/uf200-01.cnf", "random", "uf"),
        ("s/32bits_11.dimacs.cnf", "other", "bits"),
        (f"s/{'ab' * 16}-manol-pipe-f6b.cnf.xz", "other", "manol"),
        ("s/7.cnf", "other", "other"),
    ],
)
def test_labels_come_from_folders_and_names(lab, path, category, family):
    write(path, CLEAN)
    (instance,) = load_suite("s", lab).instances
    assert (instance.category, instance.family, instance.status) == (category, family, None)


def test_several_suites_make_one(lab):
    write_formulas("a/1.cnf", "b/1.cnf")
    steps = []
    suite = load_suites(["a", "b", "a/1.cnf"], lab, lambda *step: steps.append(step))
    assert (names(suite), suite.warnings) == (["a/1.cnf", "b/1.cnf"], [])
    assert steps == [(0, 3), (1, 3), (2, 3), (3, 3)]
