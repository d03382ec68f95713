"""A stand-in for Slurm, whose batch jobs are real workers on 127.0.0.1."""

import json
import os
import subprocess
from contextlib import closing
from functools import partial

import pytest

from hacklab.common.errors import HacklabError, InputError
from hacklab.running.cluster import slurm
from hacklab.running.cluster.dask_executor import Cluster
from hacklab.running.cluster.slurm import Queue, megabytes
from tests.cli.processes import PATIENCE, started
from tests.conftest import ROOT
from tests.running import jobs
from tests.running.cluster.loopback import HOST, keep_dask_at_home, loopback_only
from tests.running.programs import eventually

pytest.importorskip("dask_jobqueue")

# A job's id is its worker's process id. The first job's walltime ends soon after it has joined.
SBATCH = """\
grep -q -e '-p closed' "$1" && { echo invalid partition >&2; exit 1; }
cat "$1" >> submitted
grep -q -e '-p faulty' "$1" && { echo Submitted batch job 0; exit; }
sed '$s/^/exec /' "$1" > job-$$.sh
sh job-$$.sh > job-$$.out 2>&1 < /dev/null &
job=$!
echo $job >> started
if [ "$(wc -l < started)" -eq 1 ]; then
    (while kill -0 $job && ! grep -q Registered job-$$.out; do sleep 0.1; done
     sleep 1; kill -9 $job) > /dev/null 2>&1 &
fi
echo Submitted batch job $job
"""
SCANCEL = 'echo "$1" >> cancelled; grep -qx "$1" started && kill -9 "$1"\n'
QUEUE = {"cores": 1, "scheduler_options": {"host": HOST}, "worker_extra_args": ["--host", HOST]}


@pytest.fixture
def lab(tmp_path, monkeypatch):
    lab = tmp_path / "my lab"
    (lab / "bin").mkdir(parents=True)
    for name, script in {"sbatch": SBATCH, "scancel": SCANCEL, "squeue": ""}.items():
        (lab / "bin" / name).write_text(f"#!/bin/sh\n{script}")
        (lab / "bin" / name).chmod(0o755)
    guard = "from tests.running.cluster.loopback import guard_this_process\nguard_this_process()\n"
    (lab / "bin" / "sitecustomize.py").write_text(guard)
    monkeypatch.setenv("PATH", f"{lab / 'bin'}:{os.environ['PATH']}")
    monkeypatch.setenv("PYTHONPATH", f"{lab / 'bin'}:{ROOT}")
    monkeypatch.chdir(lab)
    with loopback_only():
        keep_dask_at_home()
        yield lab


def is_running(pid):
    state = subprocess.run(["ps", "-o", "stat=", "-p", pid], capture_output=True, text=True)
    return state.stdout.strip()[:1] not in ("", "Z")


def test_a_bench_outlasts_the_walltime_of_its_first_job(lab):
    settings = {"slurm": {**QUEUE, "queue": "batch", "memory": "32GB", "walltime": "00:01:00"}}
    (lab / "hacklab.yaml").write_text(json.dumps(settings))
    (lab / "one.cnf").write_text("p cnf 1 1\n1 -1 0\n")
    (lab / "slow").write_text("#!/bin/sh\nsleep 0.5; echo s SATISFIABLE; echo v 1 0; exit 10\n")
    (lab / "slow").chmod(0o755)
    words = ["slow", "--against", "slow", "--solver", "slow=./slow BENCHNAME", "--suite", "one.cnf"]
    with started("bench", *words, "--scrambles", "4", "--scheduler", "slurm", "--json") as bench:
        out, said = bench.communicate(timeout=PATIENCE)
    assert bench.returncode == 0, said.decode()
    assert [run["verdict"] for run in json.loads(out)["runs"]] == ["verified"] * 4
    assert b"has ended, probably at its walltime" in said and b"Traceback" not in said

    submitted = (lab / "submitted").read_text()
    for wanted in ("#SBATCH -p batch", "#SBATCH --mem=32768M", f"tls://{HOST}:", "--tls-key"):
        assert submitted.count(wanted) == 2
    assert not list(lab.rglob("*.pem"))
    eventually(lambda: not any(map(is_running, (lab / "started").read_text().split())))


def test_jobs_that_never_start_a_worker_stop_the_bench(lab, monkeypatch, caplog):
    monkeypatch.setattr(slurm, "SQUEUE_EVERY", 0)
    queue = Queue({**QUEUE, "queue": "faulty", "cores": 4, "memory": "8GB"}, lab, run_mb=4096)
    with pytest.raises(HacklabError, match="keep ending"), closing(Cluster(queue)) as cluster:
        list(cluster.run([partial(jobs.square, 2)]))
    assert (lab / "submitted").read_text().count(f"--mem={4 * 4096 + slurm.WORKER_MB}M") == 4
    assert "and not for 8GB" in caplog.text


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"jobs": 0}, "`jobs` must be"),
        ({"memory": "lots"}, "`memory` cannot be"),
        ({"qeue": "x"}, "qeue"),
        ({"queue": "closed"}, "partition"),
    ],
)
def test_a_bad_queue_is_explained(lab, change, message):
    with pytest.raises(InputError, match=message):
        Cluster(Queue({**QUEUE, "security": False, **change}, lab, run_mb=100))


def test_memory_is_read_as_slurm_reads_it():
    spellings = ("32GB", "32 GiB", "32g", 32768, "0.03125T")
    assert {megabytes(each) for each in spellings} == {32768}
