"""A lab that release 0.1.0 wrote, with history, and the signatures that it gave for its solvers.

`watch` changes a line of `visit_watches`, which has since been rewritten. `moved` and `bare.diff`,
which has no header, change `sat.py` and `report.py`, which have moved. `mine` has two revisions,
and a third version that is only in its work tree. `gone` is deleted.
"""

import io
import json
import shutil
import tarfile
from contextlib import chdir
from pathlib import Path

import pytest

from hacklab import Lab
from hacklab.hacks.hack import read_hack
from hacklab.hacks.tree import read_tree
from hacklab.lab.request import Request
from hacklab.lab.solving import Solving
from tests.hacks.tiny import applied, git

RELEASE = Path(__file__).parent / "released" / "0.1.0-with-history"
SIGNATURES = json.loads((RELEASE / "signatures.json").read_text())
OLD_BASE = "95c2c2cf319d0116"
OLD_FOLDERS = ("history", "bases", "trash")


def unpacked(folder):
    with tarfile.open(RELEASE / "lab.tar.xz") as archive:
        archive.extractall(folder, filter="data")
    return Lab(folder / "lab")


def old_folders(lab):
    return [read_tree(lab.root / ".hacklab" / name) for name in OLD_FOLDERS]


@pytest.fixture(scope="module")
def lab(tmp_path_factory):
    lab = unpacked(tmp_path_factory.mktemp("released"))
    before = old_folders(lab)
    assert lab.hacks.deleted() == ["gone"]
    lab.hacks.restore("gone")
    assert old_folders(lab) == before and all(before)
    for name in OLD_FOLDERS:  # All that they held must be in the repository now.
        shutil.rmtree(lab.root / ".hacklab" / name)
    with chdir(lab.root):
        yield Lab(lab.root)


def solved(lab, solver, file, **how):
    out = io.BytesIO()
    result = lab.solve(Solving(lab.root / "cnf" / file, solver, interpreted=True, **how), out)
    assert result.exit_code == 20
    return out.getvalue().decode()


@pytest.mark.parametrize("solver", SIGNATURES)
def test_each_solver_makes_the_search_that_it_made(lab, solver):
    printed = solved(lab, solver, "pigeons.cnf", options={"pre": "false", "rfirst": "10"})
    assert f"c signature: {SIGNATURES[solver]}\n" in printed


def test_hacks_come_to_todays_base_unless_their_lines_were_rewritten(lab):
    bases = {name: lab.hacks.patched(name).base.id for name in SIGNATURES}
    stayed = {name: base for name, base in bases.items() if base != lab.hacks.base.id}
    assert stayed == dict.fromkeys(["watch", "watch+mine@1", "watch+vivify"], OLD_BASE)
    assert set(lab.hacks.patched("moved").sizes) == {
        "base_solver/cli/report.py",
        "base_solver/tracks/sat.py",
    }


def test_a_hack_that_stays_is_benched_against_its_own_base(lab):
    alone, mixed = (
        lab.plan(Request(solvers, suites=["cnf/few.cnf"]))
        for solvers in (["watch"], ["watch", "lbd"])
    )
    assert (alone.against, mixed.against) == (f"base@{OLD_BASE}", "base")
    assert all(f"base@{OLD_BASE}" in " ".join(plan.notices) for plan in (alone, mixed))


@pytest.mark.parametrize("portfolio", ["pair", "old-first"])
def test_a_portfolio_may_mix_bases(lab, portfolio):
    assert "c winner: member" in solved(lab, f"{portfolio}:prs=false", "pigeons.cnf", cores=2)


def test_work_trees_become_checkouts_with_their_revisions(lab):
    work = lab.hacks.work_tree("mine")
    assert read_tree(work) == applied(git(work, "diff", "base").encode(), lab.hacks.base.tree)
    assert b"s.restart_countdown -= 3" in (lab.root / "hacks/mine.patch").read_bytes()
    assert git(work, "log", "--format=%s").splitlines()[-3:-1] == ["Revision 2", "Revision 1"]
    first, second, *_ = lab.hacks.revisions("mine")
    assert b"return not s.phases[v]" in read_hack(first.path).diff
    assert (second.number, second.saved.date().isoformat()[:7]) == (2, "2026-12")


def test_the_results_of_every_track_are_there(lab):
    outcomes = [lab.outcome(bench.id) for bench in lab.benches()]
    assert [each.conditions.track for each in outcomes] == ["parallel", "mus", "pb", "sat"]
    assert [len(each.runs) for each in outcomes] == [2, 2, 2, 2]
    assert {run.verdict for each in outcomes[1::2] for run in each.runs} == {"verified"}
