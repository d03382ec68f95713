import signal
import sqlite3
import subprocess
import sys
from contextlib import closing
from dataclasses import replace

import pytest

from hacklab.common.errors import HacklabError, InputError
from hacklab.common.words import Answer, Ranking, Verdict
from hacklab.results.records import Host
from hacklab.results.store import database
from hacklab.results.store.store import Store
from tests.conftest import ROOT
from tests.results.made_up import CONDITIONS, bench, record, run

WRITER = """
import sys
from pathlib import Path
from hacklab.results.store.store import Store
from tests.results.made_up import run
store = Store(Path(sys.argv[1]))
for number in range(int(sys.argv[3])):
    store.add(run(sys.argv[2], f"i{number}", tail="x" * 3000))
    print(number, flush=True)
"""


@pytest.fixture
def path(tmp_path):
    return tmp_path / "results.sqlite"


def writer(path, solver, count):
    command = [sys.executable, "-c", WRITER, str(path), solver, str(count)]
    return subprocess.Popen(command, cwd=ROOT, stdout=subprocess.PIPE, text=True)


def sql(path, statement):
    with closing(sqlite3.connect(path)) as connection, connection:
        connection.execute(statement)


def test_a_run_comes_back_whole(path):
    made = run(
        "lbd",
        "a'; DROP TABLE runs; --é.cnf",
        objective=-(10**400),
        timeline=((0.5, 10**30),),
        signature={"conflicts": 2**70},
        counters={"glue": 1.5},
        extras={"core": [1, 2]},
        definitive=False,
        tail="s SATISFIABLE",
    )
    with Store(path) as store:
        store.add(made)
    with Store(path) as store:
        (found,) = store.runs(["id-lbd"])
        assert replace(found, id=0, tail=store.tail(found)) == made


def test_what_json_cannot_hold_does_not_cost_the_run(path):
    made = run("a", "i", counters={"mean": float("nan"), "n": 1}, tail="\udcff")
    made = replace(made, instance="bad\udcff.cnf")
    with Store(path) as store:
        store.add(made)
        found = store.find([made.key])
    assert [(each.instance, each.counters) for each in found.values()] == [("bad?.cnf", {"n": 1})]


def test_a_repeated_run_sits_beside_the_old_one(path):
    with Store(path) as store:
        old, new = store.add(run("a", "i", 1.0)), store.add(run("a", "i", 2.0))
        assert store.runs(["id-a"]) == [old, new]
        assert store.find([old.key]) == {old.key: new}


def test_every_part_of_the_key_counts(path):
    key = run("a", "i").key
    changes = {"solver_id": "b", "instance_id": "j", "scramble": 2**64, "seed": 1, "host": "far"}
    limits = {"track": "pb", "rules": "x", "timeout": 1, "memory_mb": None, "cores": 2}
    limits |= {"proofs": False, "wall_clock": True}
    others = [key._replace(**{name: value}) for name, value in changes.items()]
    others += [key._replace(conditions=CONDITIONS._replace(**{k: v})) for k, v in limits.items()]
    with Store(path) as store:
        store.add(run("a", "i"))
        assert not store.find(others)
        assert store.find([key._replace(conditions=CONDITIONS._replace(timeout=100))])


def test_any_stored_model_refutes_an_earlier_unsat(path):
    with Store(path) as store:
        store.add(run("liar", "i", answer=Answer.UNSAT, verdict=Verdict.UNVERIFIED))
        store.add(run("guess", "i", verdict=Verdict.UNVERIFIED))
        assert store.runs(["id-liar"])[0].verdict is Verdict.UNVERIFIED
        store.add(run("honest", "i", scramble=5, host="far"))
        (refuted,) = store.runs(["id-liar"])
    assert refuted.verdict is Verdict.WRONG
    assert "honest" in refuted.reason


def test_only_a_better_value_refutes_an_optimum(path):
    big = 10**30
    with Store(path) as store:
        store.add(run("a", "i", answer=Answer.OPTIMUM, objective=big))
        store.add_all([run("b", "i", objective=value) for value in (big + 1, big)])
        assert store.runs(["id-a"])[0].solved
        store.add(run("b", "i", objective=big - 1, definitive=False))
        assert store.runs(["id-a"])[0].verdict is Verdict.WRONG


def test_a_bench_keeps_its_solvers_runs_and_state(path):
    asked = bench("base", record("a+b", parts=("a", "b"), diff="+x", size=3), command="bench a+b")
    with Store(path) as store:
        store.add_host(Host("here", {"cores": 2}))
        old = store.add(run("base", "i"))
        first = store.begin(replace(asked, ranking=Ranking.SOLVED_WALL, settings={"seed": 1}))
        store.reuse([old], first.id)
        new = store.add(run("a+b", "i"), first.id)
        second = store.begin(asked)
        store.finish(first.id)
        assert store.benches() == [second, replace(first, finished=True)]
        assert (store.runs_of(first.id), store.reused_in(first.id)) == ([old, new], {old.id})
        assert store.hosts() == [Host("here", {"cores": 2})]


def test_two_processes_share_a_new_store(path):
    for process in [writer(path, name, 40) for name in "ab"]:
        process.communicate()
        assert process.returncode == 0
    with Store(path) as store:
        assert len({each.id for each in store.runs(["id-a", "id-b"])}) == 80


def test_a_kill_loses_no_stored_run(path):
    with writer(path, "a", 10**6) as process:
        for _ in range(20):
            process.stdout.readline()
        process.send_signal(signal.SIGKILL)
        reported = 20 + len(process.stdout.readlines())
    with Store(path) as store:
        runs = store.runs(["id-a"])
        assert len(runs) >= reported
        assert store.tail(runs[-1]) == "x" * 3000


def test_a_full_disk_is_explained_and_loses_nothing(path):
    with Store(path) as store:
        kept = store.add(run("a", "i"))
        store._database._connection.execute("PRAGMA max_page_count = 1")
        with pytest.raises(HacklabError, match="disk is full"):
            store.add(run("a", "j", tail="x" * 100_000))
        assert store.runs(["id-a"]) == [kept]


@pytest.mark.parametrize(
    ("damage", "message"),
    [
        (lambda path: path.write_bytes(b"not a database" * 99), "cannot be read"),
        (lambda path: path.write_bytes(path.read_bytes()[:6000]), "cannot be read"),
        (lambda path: sql(path, "UPDATE runs SET document = '{\"cpu\": []}'"), "damaged"),
        (lambda path: sql(path, "PRAGMA user_version = 99"), "Upgrade hacklab"),
        (lambda path: sql(path, "PRAGMA application_id = 7"), "another program"),
    ],
)
def test_an_unreadable_file_is_explained_and_left_alone(path, damage, message):
    with Store(path) as store:
        store.add(run("a", "i"))
    damage(path)
    before = path.read_bytes()
    with pytest.raises(InputError, match=message) as caught, Store(path) as store:
        store.runs(["id-a"])
    assert caught.value.path == path
    assert path.read_bytes() == before


def test_an_older_file_is_migrated_wholly_or_not_at_all(path, monkeypatch):
    with Store(path) as store:
        kept = store.add(run("a", "i"))
    released, step = database.MIGRATIONS, "CREATE TABLE notes (text)"
    monkeypatch.setattr(database, "MIGRATIONS", (*released, (step, "NONSENSE")))
    with pytest.raises(HacklabError):
        Store(path)
    monkeypatch.setattr(database, "MIGRATIONS", (*released, (step,)))
    with Store(path) as store:
        assert store.runs(["id-a"]) == [kept]
    sql(path, "SELECT * FROM notes")
