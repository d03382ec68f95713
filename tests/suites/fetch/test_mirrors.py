"""Suites that list instances by address. Every address here is on the loopback server."""

import gzip
import hashlib
import logging
import lzma

import pytest

from hacklab import Lab
from hacklab.cli.main import main
from hacklab.common.errors import Cancelled, InputError
from hacklab.formats.yaml_file import dump_yaml
from hacklab.suites.fetch import mirrors
from hacklab.suites.fetch.download import Patience
from hacklab.suites.suite import load_suite
from tests.suites.files import names, write


@pytest.fixture(autouse=True)
def _impatient(monkeypatch):
    monkeypatch.setattr(mirrors, "PATIENCE", Patience(attempts=3, pause=0))


@pytest.fixture
def listed(database):
    """Put a formula on the server, and give its key there and an entry for it."""

    def add(name="a.cnf.xz", clauses=((1, -2), (2,)), **more):
        key = database.add(name, clauses)
        sha256 = hashlib.sha256(database.files[key][1]).hexdigest()
        return key, {"url": f"{database.url}/file/{key}", "sha256": sha256, "name": name, **more}

    return add


def suite_of(*entries):
    write("benchmarks/web.yaml", dump_yaml({"instances": list(entries)}))


def test_a_file_is_announced_downloaded_once_and_labelled(lab, database, listed, caplog):
    key, entry = listed(family="mine", category="crafted", status="SAT")
    suite_of(entry, listed("b.cnf.xz", [[1]], size=2_000_000)[1])
    assert next(one for one in Lab().suites() if one.name == "web").instances == 2
    assert not database.requests
    with caplog.at_level(logging.INFO, "hacklab"):
        first, second = load_suite("web", lab).instances
    assert "Downloading 2 instances (2.0 MB)" in caplog.text
    assert (first.family, first.category, first.status, first.clauses) == (
        "mine",
        "crafted",
        "SAT",
        2,
    )
    assert (second.name, second.status) == ("b.cnf.xz", None)
    load_suite("web", lab)
    assert [request for request in database.requests if request[0] == key] == [(key, None)]


@pytest.mark.parametrize(
    "faults", [[404], [503] * 3, ["hang up"] * 3, ["another formula"], ["html"]]
)
def test_the_next_mirror_stands_in(lab, database, listed, faults):
    key, entry = listed()
    database.files["first"], database.faults["first"] = database.files[key], list(faults)
    suite_of(entry | {"url": [f"{database.url}/file/first", entry["url"]]})
    assert load_suite("web", lab).instances[0].clauses == 2
    assert database.requests == [("first", None), (key, None)]


def test_a_broken_download_is_retried_and_resumed(lab, database, listed):
    key, entry = listed()
    database.faults[key] = [503, "cut"]
    suite_of(entry)
    assert load_suite("web", lab).instances
    assert database.requests == [(key, None), (key, None), (key, "bytes=20-")]


def test_a_cancelled_download_resumes_or_starts_again_if_its_part_was_damaged(
    lab, database, listed
):
    def cancel(*_):
        if any(part.stat().st_size for part in lab.parent.rglob("*.part")):
            raise Cancelled

    key, entry = listed()
    database.faults[key] = ["cut"]
    suite_of(entry)
    with pytest.raises(Cancelled):
        load_suite("web", lab, cancel)
    next(lab.parent.rglob("*.part")).write_bytes(b"junk")
    assert load_suite("web", lab).instances[0].clauses == 2
    assert database.requests[1:] == [(key, "bytes=4-"), (key, None)]


def test_a_file_with_another_hash_is_never_an_instance(lab, database, listed):
    key, entry = listed()
    database.faults[key] = ["another formula"] * 9
    suite_of(entry, listed("b.cnf.xz", [[1]])[1])
    suite = load_suite("web", lab)
    assert names(suite) == ["b.cnf.xz"]
    assert "does not have the SHA-256" in str(suite.skipped[0])
    assert not list(lab.parent.rglob("a.cnf.xz"))


def test_a_file_that_changed_in_the_cache_is_downloaded_again(lab, listed):
    suite_of(listed()[1])
    (before,) = load_suite("web", lab).instances
    write(before.source, "p cnf 1 1\n1 0\n")
    assert load_suite("web", lab).instances[0].id == before.id


def test_the_gbd_hash_recognises_the_formula_in_other_packing(lab, listed):
    key, entry = listed(sha256="0" * 64)
    suite_of(entry | {"gbd_hash": "0" * 32})
    with pytest.raises(InputError, match="does not have the SHA-256"):
        load_suite("web", lab)
    suite_of(entry | {"gbd_hash": key})
    assert load_suite("web", lab).instances[0].clauses == 2


def test_offline_the_message_names_the_files_and_a_way_out_that_works(
    lab, database, listed, capsys
):
    files = dict(listed(f"f{size}.cnf", [[size]]) for size in range(1, 6))
    for key, entry in files.items():
        database.faults[key] = ["hang up"] * 3
        plain = lzma.decompress(database.files[key][1])
        entry["sha256"] = hashlib.sha256(plain).hexdigest()
        if entry["name"] == "f1.cnf":
            write("copies/renamed", plain)
        else:
            write(f"copies/deeper/{entry['name']}.gz", gzip.compress(plain))
    suite_of(*files.values())
    with pytest.raises(InputError, match=r"f1\.cnf, f2\.cnf, f3\.cnf and 2 more") as refusal:
        load_suite("web", lab)
    assert "`hacklab fetch --suite web --from FOLDER`" in refusal.value.remedy
    assert len(database.requests) == 3
    assert main(["fetch", "--suite", "web", "--from", "copies"]) == 0
    assert "5 instances" in capsys.readouterr().out
    assert len(load_suite("web", lab).instances) == 5
    assert len(database.requests) == 3


def test_a_local_copy_with_another_hash_is_not_taken(listed):
    suite_of(listed()[1])
    fetched = Lab().fetch(suite="web", source=write("copies/a.cnf", "p cnf 1 1\n1 0\n").parent)
    assert not fetched.files
    assert "no file here has the hash of a.cnf.xz" in str(fetched.failed[0])


def test_a_clause_that_gbdc_would_overlook_makes_it_another_formula(listed):
    key, entry = listed()
    suite_of(entry | {"gbd_hash": key})
    assert Lab().fetch(suite="web", source=write("a.cnf", "p cnf 2 2\n1 -2 0\n2 0\n-1")).failed
    assert Lab().fetch(suite="web", source=write("a.cnf", "p cnf 2 2\n1 -2 0\n2 0")).files


def test_downloads_can_be_forbidden(lab, database, listed, monkeypatch):
    suite_of(listed()[1])
    monkeypatch.setenv("HACKLAB_OFFLINE", "1")
    with pytest.raises(InputError, match="HACKLAB_OFFLINE"):
        load_suite("web", lab)
    assert not database.requests


def test_the_command_says_how_much_it_fetches_and_a_subset_keeps_addresses(lab, listed, capsys):
    _, entry = listed(name="../up $(x).cnf.xz")
    suite_of(entry)
    assert main(["suites", "make", "part", "web"]) == 0
    assert capsys.readouterr().err.startswith("Downloading 1 instance (1 kB)")
    assert entry["url"] in (lab / "benchmarks" / "part.yaml").read_text()
    assert names(load_suite("part", lab)) == ["_up___x_.cnf.xz"]


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"sha256": None}, "needs the file's `sha256`"),
        ({"sha256": "abc"}, "64 hexadecimal digits"),
        ({"url": "file:///a.cnf"}, "no web address"),
        ({"url": "http://127.0.0.1:port/a.cnf"}, "no web address"),
        ({"url": []}, "list of addresses is empty"),
        ({"path": "a.cnf"}, "exactly one of"),
        ({"sha265": "abc"}, "Did you mean 'sha256'"),
    ],
)
def test_a_bad_entry_is_refused_with_its_line(lab, listed, change, message):
    suite_of(listed()[1] | change)
    with pytest.raises(InputError, match=message) as refusal:
        load_suite("web", lab)
    assert refusal.value.line
