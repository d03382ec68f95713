import itertools
import math
import os
import uuid
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing
from functools import partial
from threading import Event

import pytest

from hacklab.common.errors import Cancelled, InputError
from hacklab.running import cores
from hacklab.running.pool import Pool
from tests.running import jobs
from tests.running.programs import eventually, processes_in


@pytest.fixture
def machine(monkeypatch, tmp_path):
    """Two processors of two cores, whose second hardware threads are 4 to 7."""
    for unit in range(8):
        topology = tmp_path / "cpu" / f"cpu{unit}" / "topology"
        topology.mkdir(parents=True)
        (topology / "thread_siblings_list").write_text(f"{unit % 4},{unit % 4 + 4}\n")
        (topology / "physical_package_id").write_text(f"{unit % 2}\n")
    monkeypatch.setattr(os, "sched_getaffinity", lambda _: set(range(8)))
    monkeypatch.setattr(cores, "TOPOLOGY", tmp_path / "cpu")
    monkeypatch.setattr(cores, "CGROUPS", tmp_path / "cgroup")
    monkeypatch.setattr(cores, "MEMBERSHIP", tmp_path / "membership")
    monkeypatch.setattr(cores, "CLAIM_NAME", f"hacklab-test-{uuid.uuid4().hex}")
    return tmp_path


def slots_of(pool, place):
    return list(pool.run(partial(jobs.meet, place, str(n), pool.slots) for n in range(pool.slots)))


def test_by_default_each_physical_core_is_a_slot(machine, folder):
    assert sorted(slots_of(Pool(), folder)) == [((core,), 4, False) for core in range(4)]


def test_a_set_of_cores_stays_within_a_processor(machine, folder):
    assert sorted(held for held, _, _ in slots_of(Pool(cores=2), folder)) == [(0, 2), (1, 3)]


def test_more_jobs_than_cores_are_spread_evenly_and_recorded(machine, folder):
    slots = slots_of(Pool(jobs=10), folder)
    assert sorted(held[0] for held, _, _ in slots) == [0, 0, 1, 2, 2, 3, 4, 5, 6, 7]
    assert {(sharing, crowded) for _, sharing, crowded in slots} == {(10, True)}


def test_two_pools_keep_out_of_each_others_way(machine, folder):
    with cores.claimed(1) as (taken, _):
        assert taken not in [held for held, _, _ in slots_of(Pool(jobs=3), folder)]
    with cores.claimed(1) as (again, _):
        assert again == taken


def test_the_affinity_that_hacklab_was_given_is_respected(machine, folder, monkeypatch):
    monkeypatch.setattr(os, "sched_getaffinity", lambda _: {1, 5, 6})
    assert sorted(held for held, _, _ in slots_of(Pool(), folder)) == [(1,), (6,)]


@pytest.mark.parametrize(
    ("membership", "files", "slots"),
    [
        ("0::/a/b", {"a/cpu.max": "250000 100000", "a/b/cpu.max": "max 100000"}, 2),
        ("0::/", {"cpu.max": "50000 100000"}, 1),
        ("1:cpu:/a", {"cpu/a/cpu.cfs_quota_us": "300", "cpu/a/cpu.cfs_period_us": "100"}, 3),
        ("1:cpu:/", {"cpu/cpu.cfs_quota_us": "-1", "cpu/cpu.cfs_period_us": "100"}, 4),
    ],
)
def test_a_quota_is_respected(machine, membership, files, slots):
    (machine / "membership").write_text(membership + "\n")
    for name, text in files.items():
        (machine / "cgroup" / name).parent.mkdir(parents=True, exist_ok=True)
        (machine / "cgroup" / name).write_text(text + "\n")
    assert Pool().slots == slots


@pytest.mark.parametrize(
    ("membership", "file", "text", "granted"),
    [
        ("0::/a", "a/memory.max", "1000", 1000),
        ("0::/a", "a/memory.max", "max", math.inf),
        ("1:memory:/", "memory/memory.limit_in_bytes", "1000", 1000),
        ("1:memory:/", "memory/memory.limit_in_bytes", "9223372036854771712", math.inf),
    ],
)
def test_the_memory_quota_is_read(machine, membership, file, text, granted):
    (machine / "membership").write_text(membership + "\n")
    (machine / "cgroup" / file).parent.mkdir(parents=True, exist_ok=True)
    (machine / "cgroup" / file).write_text(text + "\n")
    assert cores.memory_quota() == granted


def test_jobs_are_drawn_only_as_slots_come_free():
    numbers = itertools.count()
    with closing(Pool(jobs=1).run(partial(jobs.square, n) for n in numbers)) as results:
        assert list(itertools.islice(results, 4)) == [0, 1, 4, 9]
    assert next(numbers) == 4


def test_results_come_as_they_end_and_leaving_stops_the_rest(folder):
    results = Pool(jobs=2).run([partial(jobs.sleep_in, folder), partial(jobs.square, 3)])
    assert next(results) == 9
    eventually((folder / "started").exists)
    results.close()
    assert not processes_in(folder)


def test_cancelling_stops_the_runs(folder):
    cancel = Event()
    with ThreadPoolExecutor() as threads:
        outcome = threads.submit(list, Pool().run([partial(jobs.sleep_in, folder)], cancel))
        eventually((folder / "started").exists)
        cancel.set()
        assert isinstance(outcome.exception(60), Cancelled)
    assert not processes_in(folder)


def test_a_jobs_error_is_raised_and_stops_the_others(folder):
    with pytest.raises(InputError, match="no good"):
        list(Pool(jobs=2).run([partial(jobs.sleep_in, folder), jobs.fail]))
    assert not processes_in(folder)


def test_no_slots_is_refused():
    with pytest.raises(InputError, match="1 or more"):
        Pool(jobs=0)
