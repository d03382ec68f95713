import sqlite3
from contextlib import closing
from functools import partial

import pytest

from hacklab.common.errors import Cancelled, InputError
from hacklab.suites.fetch.download import Patience
from hacklab.suites.fetch.gbd import SERVER, Address, addresses_of_list
from hacklab.suites.fetch.gbd_hash import gbd_hash
from hacklab.suites.fetch.gbd_suite import FetchProgress, fetch
from hacklab.suites.suite import load_suite
from tests.suites.files import names, write

HASH = "177c0b03f0c47b5f973797b2f46c901d"
CLAUSES = [[1, -2], [2]]


@pytest.fixture
def get(lab, database):
    return partial(fetch, lab, server=database.url, patience=Patience(attempts=3, pause=0))


@pytest.mark.parametrize(
    "text", ["p cnf 2 2\n1 -2 0\n2 0\n", "c x\r\np cnf 2 2\r\n 1\t-2  0\r\nc y\r\n2\n"]
)
def test_the_documented_hash(text):
    assert gbd_hash(write("a.cnf", text)) == HASH


@pytest.mark.parametrize(
    ("body", "by_gbdc"),
    [
        ("+1 -2 0\n+2 0\n", HASH),
        ("1 -2 0\n2 0", HASH),
        ("1 -2 0\n2 \n", HASH),
        ("1 -2 0\n2", "3e0b9e6973f86f9c52f647508794b979"),
        ("1 -2 +0\n2 -0\n01 00 0\n", "690d61e077ded4c15ce0b62d8ee0014b"),
    ],
)
def test_the_hash_is_what_gbdc_0_4_3_prints(body, by_gbdc):
    assert gbd_hash(write("a.cnf", f"p cnf 2 2\n{body}")) == by_gbdc


def labels(lab):
    return [(one.family, one.status) for one in load_suite("main_2024", lab).instances]


def test_families_and_results_are_the_databases(lab, database, get):
    database.labels[database.add("a.cnf.xz", CLAUSES)] = ("miter", "sat")
    database.labels[database.add("b.cnf.xz", [[1], [-1]])] = ("miter", "unsat")
    database.add("unlabelled.cnf.xz", [[1]])
    get(track="main_2024")
    assert labels(lab) == [("miter", "SAT"), ("miter", "UNSAT"), ("unlabelled", None)]


def test_features_in_tables_of_their_own_and_results_that_disagree(lab, database, get):
    database.add("a.cnf.xz", CLAUSES)
    with closing(sqlite3.connect(":memory:")) as table:
        for name, values in {"family": ["miter"], "result": ["sat", "unsat"]}.items():
            table.execute(f"CREATE TABLE {name} (hash, value)")
            table.executemany(f"INSERT INTO {name} VALUES (?, ?)", [(HASH, one) for one in values])
        data = table.serialize()
    database.metadata = lambda: data
    get(track="main_2024")
    assert labels(lab) == [("miter", None)]


@pytest.mark.parametrize("faults", [[404], ["html"], [503] * 3])
def test_guesses_stand_in_for_metadata_until_it_comes(lab, database, get, caplog, faults):
    for name, clauses in {"first.cnf.xz": CLAUSES, "second.cnf.xz": [[1]]}.items():
        database.labels[database.add(name, clauses)] = ("miter", "sat")
    database.faults["/getdatabase/meta"] = list(faults)
    path = get(track="main_2024").path
    assert "families are guessed" in caplog.text
    assert labels(lab) == [("first", None), ("second", None)]
    write(path, path.read_text().replace("family: second", "family: mine"))
    get(track="main_2024")
    assert labels(lab) == [("miter", "SAT"), ("mine", None)]


def test_a_bad_query_gets_the_servers_explanation_at_once(database, get):
    with pytest.raises(InputError, match=r"It says: Malformed +query"):
        get(query="nonsense")
    assert len(database.requests) == 1


def test_a_track_becomes_a_suite_and_is_fetched_once(lab, database, get):
    database.add("tiny.sanitized.cnf.xz", CLAUSES)
    large = database.add("large.cnf.xz", [[n, -n - 1] for n in range(1, 30_000)])
    steps = []
    fetched = get(track="main_2024", progress=steps.append)
    suite = load_suite(fetched.name, lab)
    assert (fetched.name, fetched.failed) == ("main_2024", ())
    assert names(suite) == [f"{HASH}-tiny.sanitized.cnf.xz", f"{large}-large.cnf.xz"]
    assert [one.family for one in suite.instances] == ["tiny", "large"]
    size = len(database.files[large][1])
    assert FetchProgress(1, 2, size, size) in steps
    assert steps[-1] == FetchProgress(2, 2)
    database.requests.clear()
    assert get(track="main_2024") == fetched
    assert database.requests == [("list", None), ("/getdatabase/meta", None)]


def test_a_track_narrowed_by_a_query(database, get):
    database.add("a.cnf.xz", CLAUSES, "track=t and (family like %a&b% or author=x)")
    assert len(get(track="t", query="family like %a&b% or author=x").files) == 1


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16"])
def test_a_uri_list(database, get, encoding):
    database.add("a.cnf.xz", CLAUSES)
    text = f"# mine\r\n\r\n {database.url}/file/{HASH}?context=cnf \r\n{HASH.upper()}"
    fetched = get(uri_list=write("my list.uri", text.encode(encoding)))
    assert (fetched.name, len(fetched.files)) == ("my_list", 1)


def test_a_list_names_its_own_server_unless_a_mirror_is_given():
    path = write("a.uri", f"http://127.0.0.1:1/file/{HASH}")
    assert addresses_of_list(path, SERVER) == [Address(HASH, "http://127.0.0.1:1")]
    assert addresses_of_list(path, "http://127.0.0.1:2/")[0].url.startswith("http://127.0.0.1:2/f")


@pytest.mark.parametrize("fault", [404, 429, 503, "hang up", "html", "another formula", "cut"])
def test_a_passing_fault_is_outlasted(database, get, fault):
    database.add("a.cnf.xz", CLAUSES)
    database.faults[HASH] = [fault, fault]
    database.faults["list"] = [503, "hang up"]
    assert get(track="main_2024").files[0].read_bytes() == database.files[HASH][1]


@pytest.mark.parametrize("ranges", [True, False])
def test_a_cancelled_download_resumes(database, get, ranges):
    def cancel(step):
        if step.received == 20:
            raise Cancelled

    database.add("a.cnf.xz", CLAUSES)
    database.faults[HASH], database.ranges = ["cut"], ranges
    with pytest.raises(Cancelled):
        get(track="main_2024", progress=cancel)
    database.requests.clear()
    assert get(track="main_2024").files[0].read_bytes() == database.files[HASH][1]
    assert database.requests[:2] == [("list", None), (HASH, "bytes=20-")]


@pytest.mark.parametrize("leftover", [b"junk", b"junk" * 1000])
def test_a_bad_partial_file_is_replaced(database, get, leftover):
    database.add("a.cnf.xz", CLAUSES)
    write(f"benchmarks/gbd/.{HASH}.part", leftover)
    assert get(track="main_2024").files[0].read_bytes() == database.files[HASH][1]


def test_a_failed_file_is_left_out_and_added_later_beside_the_users_edits(lab, database, get):
    database.add("a.cnf.xz", CLAUSES)
    database.add("b.cnf.xz", [[1]])
    database.faults[HASH] = ["another formula"] * 3
    fetched = get(track="main_2024")
    assert "does not have this hash" in str(fetched.failed[0])
    assert len(list(lab.glob("benchmarks/gbd/*.xz"))) == 1
    write(fetched.path, fetched.path.read_text() + "timeout: 60\n")
    assert not get(track="main_2024").failed
    suite = load_suite("main_2024", lab)
    assert (len(suite.instances), suite.timeout) == (2, 60)


def test_a_dead_server_is_not_asked_for_every_file(database, get):
    for size in range(1, 7):
        database.faults[database.add("a.cnf.xz", [[size]])] = ["hang up"] * 3
    with pytest.raises(InputError, match="cannot be reached"):
        get(track="main_2024")
    assert len(database.requests) == 1 + 3 * 3


@pytest.mark.parametrize(
    ("offered", "kept"),
    [
        ("mrpp_4x4#12 $(x).cnf.xz", "mrpp_4x4_12___x_.cnf.xz"),
        ("../../up.cnf", "up.cnf"),
        ("", "instance.cnf"),
        ("a" * 400 + ".cnf", "a" * 146 + ".cnf"),
    ],
)
def test_file_names_are_made_safe(lab, database, get, offered, kept):
    database.add(offered, CLAUSES)
    assert get(track="main_2024").files == (lab / "benchmarks" / "gbd" / f"{HASH}-{kept}",)


@pytest.mark.parametrize(
    ("request_", "message"),
    [
        ({}, "say what to fetch"),
        ({"track": "main_1900"}, "no instance matches"),
        ({"query": "nonsense"}, "A query looks like"),
        ({"track": "t", "server": "file:///"}, "no server's address"),
        ({"track": "t", "name": "mine"}, "already exists"),
        ({"uri_list": "file:///a.cnf"}, "line 1: expected the address"),
        ({"uri_list": f"{HASH}?context=opb"}, "Only CNF"),
        ({"uri_list": "\n"}, "the list is empty"),
        ({"uri_list": HASH}, "answers 404"),
    ],
)
def test_what_cannot_be_fetched_is_explained(lab, get, request_, message):
    mine = write("benchmarks/mine.yaml", "instances: [a.cnf]")
    if "uri_list" in request_:
        request_ = {"uri_list": write("a.uri", request_["uri_list"])}
    with pytest.raises(InputError, match=message):
        get(**request_)
    assert list(lab.glob("benchmarks/*.yaml")) == [mine]
