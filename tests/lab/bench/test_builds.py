"""Solvers on a worker that has only what it was sent."""

import pickle
import shutil
from threading import Event

from distributed import LocalCluster

from hacklab.lab.bench.builds import Entrant
from hacklab.lab.request import Request
from hacklab.running.executor import Slot
from hacklab.running.pool import Pool
from tests.lab.fakes import UNSAT


def test_a_users_own_program_travels_and_an_installed_one_does_not(lab, tmp_path):
    plan = lab.plan(Request("mine", external={"mine": "sh honest.sh --with=twin.sh BENCHNAME"}))
    solver = plan.solvers["mine"]
    ready = pickle.loads(pickle.dumps(Entrant(solver, None).shipped(Pool(), tmp_path)))
    there = shutil.copytree(lab.root, tmp_path / "worker")
    found = ready(Slot((), Event(), path=lambda parcel: there / parcel.origin.name))
    assert found.id == solver.id
    assert found.command[:3] == (solver.command[0], f"{there}/honest.sh", f"--with={there}/twin.sh")
    assert there / "honest.sh" in found.readable


def test_a_bench_on_a_cluster_and_its_repetition(lab):
    (lab.root / "unsat.cnf").write_text(UNSAT)
    solvers = ("base", "pysat:glucose4", "quitter")
    settings = {"against": "base", "suites": ["unsat.cnf", "units/units3.cnf"]}
    local = {"host": "127.0.0.1", "dashboard_address": None, "processes": False}
    with LocalCluster(n_workers=2, threads_per_worker=1, protocol="tcp", **local) as cluster:
        outcome = lab.bench(*solvers, scheduler=cluster.scheduler_address, **settings)
        again = lab.bench(*solvers, scheduler=cluster.scheduler_address, **settings)
    assert [line.solved for line in outcome.summary] == [2, 2, 0]
    assert [each.pairs for each in outcome.comparisons] == [2, 2]
    assert {run.verdict for run in outcome.runs} == {"verified", "unknown"}
    assert again.runs == outcome.runs
