import os
import shutil
import socket
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing
from functools import partial
from threading import Event

import pytest

from hacklab.common import folders
from hacklab.common.errors import Cancelled, HacklabError, InputError
from hacklab.running.cluster import file_transfer, schedulers
from hacklab.running.cluster.dask_executor import Cluster
from hacklab.running.sandbox import supervisor
from tests.conftest import ROOT
from tests.running import jobs
from tests.running.cluster.loopback import HOST, keep_dask_at_home, loopback_only
from tests.running.programs import eventually, processes_in

pytest.importorskip("distributed")


class Servers:
    """Schedulers and workers, each with a cache of its own as if on another machine."""

    def __init__(self, place):
        self.place, self.processes = place, {}

    def start(self, *scheduler):
        cache = self.place / f"cache{len(self.processes)}"
        (cache / "helpers").mkdir(parents=True)
        if program := supervisor.protection().program:
            shutil.copy(program, cache / "helpers")
        process = subprocess.Popen(
            [sys.executable, "-m", "tests.running.cluster.loopback", *scheduler],
            cwd=ROOT,
            env={**os.environ, "HACKLAB_CACHE": str(cache), "TMPDIR": str(self.place)},
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            text=True,
        )
        self.processes[process.pid] = process
        address = process.stdout.readline().strip()
        assert address.startswith(f"tcp://{HOST}:")
        return address

    def close(self):
        for process in self.processes.values():
            process.kill()
            process.communicate()


@pytest.fixture(scope="module")
def servers(tmp_path_factory):
    with loopback_only(), closing(Servers(tmp_path_factory.mktemp("cluster"))) as servers:
        keep_dask_at_home()
        yield servers


@pytest.fixture(scope="module")
def address(servers):
    address = servers.start()
    servers.start(address)
    servers.start(address)
    return address


@pytest.fixture
def cluster(address):
    with closing(Cluster(address)) as cluster:
        yield cluster


def test_jobs_run_side_by_side(cluster, folder):
    assert cluster.slots == 2
    meetings = cluster.run(partial(jobs.meet, folder, name, 2) for name in "ab")
    assert [sharing for _, sharing, _ in meetings] == [2, 2]
    assert sorted(cluster.run(partial(jobs.square, n) for n in range(5))) == [0, 1, 4, 9, 16]


def test_files_reach_each_worker_once_without_a_shared_disk(cluster, tmp_path, monkeypatch):
    monkeypatch.setattr(file_transfer, "PIECE_BYTES", 50_000)
    program, instance = tmp_path / "tool" / "bin" / "size", tmp_path / "a.cnf"
    program.parent.mkdir(parents=True)
    program.write_text('#!/bin/sh\nwc -c < "$1"')
    program.chmod(0o755)
    instance.write_bytes(b"x" * 123_456)
    job = partial(jobs.run_shipped, cluster.ship(tmp_path / "tool"), cluster.ship(instance))
    copies = set(cluster.run([job] * 2))
    shutil.rmtree(tmp_path / "tool")
    instance.unlink()
    assert set(cluster.run([job] * 4)) == copies
    assert [(size, file.name) for size, file, _ in copies] == [("123456", "a.cnf")] * 2
    assert not any(file.is_relative_to(folders.cache("parcels")) for _, file, _ in copies)


def test_a_file_that_changed_on_the_way_is_not_used(cluster, tmp_path):
    (tmp_path / "a.cnf").write_text("before")
    parcel = cluster.ship(tmp_path / "a.cnf")
    (tmp_path / "a.cnf").write_text("after")
    with pytest.raises(HacklabError, match="changed while"):
        list(cluster.run([partial(jobs.run_shipped, parcel, parcel)]))


def test_a_jobs_error_arrives_whole(cluster):
    with pytest.raises(InputError, match=r"a\.cnf, line 3: no good"):
        list(cluster.run([jobs.fail]))
    with pytest.raises(TimeoutError, match="the job's own"):
        list(cluster.run([jobs.give_up]))


def test_cancelling_stops_the_runs_on_the_workers(cluster, folder):
    cancel = Event()
    with ThreadPoolExecutor() as threads:
        outcome = threads.submit(list, cluster.run([partial(jobs.sleep_in, folder)], cancel))
        eventually((folder / "started").exists)
        cancel.set()
        assert isinstance(outcome.exception(60), Cancelled)
    eventually(lambda: not processes_in(folder), 60)


def test_a_worker_of_another_version_is_refused(cluster, monkeypatch):
    monkeypatch.setattr("hacklab.running.cluster.dask_executor._own_version", lambda: "99.0")
    with pytest.raises(HacklabError, match=r"Install hacklab 99\.0"):
        list(cluster.run([partial(jobs.square, 2)]))


def test_a_worker_with_another_python_is_refused(cluster, monkeypatch):
    monkeypatch.setattr("hacklab.running.cluster.dask_executor._own_python", lambda: "3.1")
    with pytest.raises(HacklabError, match=r"Use Python 3\.1 on every worker"):
        list(cluster.run([partial(jobs.square, 2)]))


def test_a_worker_whose_runs_share_cores_is_reported_once(address, caplog):
    with closing(Cluster(address, jobs=1, cores=os.cpu_count() + 1)) as cluster:
        assert list(cluster.run([partial(jobs.square, 2)] * 2)) == [4, 4]
    assert caplog.text.count("Runs share cores on the worker at") == 1


def test_a_killed_worker_costs_only_its_job(cluster, servers, address, folder, caplog):
    work = [partial(jobs.sleep_the_first_time, folder), *(partial(jobs.square, n) for n in (2, 3))]
    results = cluster.run(work)
    assert [next(results), next(results)] == [4, 9]
    eventually((folder / "started").exists)
    servers.processes[int((folder / "worker").read_text())].kill()
    assert list(results) == ["again"]
    assert caplog.text.count("was lost") == 1
    eventually(lambda: not processes_in(folder), 60)
    servers.start(address)


def test_a_wrong_address_is_explained(servers, monkeypatch):
    monkeypatch.setattr(schedulers, "CONNECT_SECONDS", 0.3)
    with socket.socket() as silent:
        silent.bind((HOST, 0))
        with pytest.raises(InputError, match="no Dask scheduler answers"):
            Cluster(f"tcp://{HOST}:{silent.getsockname()[1]}")
