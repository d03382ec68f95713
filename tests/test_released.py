"""Each folder of tests/released is a lab as that release wrote it. None may ever be edited."""

import shutil
import tarfile
from pathlib import Path

import pytest

from hacklab import Lab
from hacklab.lab.request import Request

RELEASES = sorted((Path(__file__).parent / "released").glob("*[0-9]"))


def copy_of(release, root):
    """Git would ignore `.hacklab/`, so it is kept under another name or in an archive."""
    shutil.copytree(release, root)
    if (root / "stored").exists():
        (root / "stored").rename(root / ".hacklab")
    else:
        with tarfile.open(root / "stored.tar.xz") as archive:
            archive.extractall(root, filter="data")
    return root


@pytest.mark.parametrize("release", RELEASES, ids=lambda folder: folder.name)
def test_a_released_lab_opens_whole(release, tmp_path):
    lab = Lab(copy_of(release, tmp_path / "lab"))

    hack = lab.hacks.entry("mine")
    assert (hack.problem, hack.header.title, hack.size) == (None, "A stored hack", 662)
    assert lab.hacks.patched("mine@1").diff == lab.hacks.patched("mine").diff
    assert [member.shuffle for member in lab.portfolios.load("pair").members] == [False, True]

    suite = lab.suite("two")
    assert ([one.name for one in suite.instances], suite.timeout) == (["no.cnf", "yes.cnf"], 7)
    assert lab.plan(Request(["mine"])).runs == 8  # by hacklab.yaml: that suite, two scrambles

    outcome = lab.compare("mine")
    found = sorted((run.solver, run.instance, run.answer, run.verdict) for run in outcome.runs)
    assert found == [
        (solver, instance, answer, "verified")
        for solver in ("base", "mine")
        for instance, answer in (("no.cnf", "UNSAT"), ("yes.cnf", "SAT"))
        for _ in range(2)
    ]
    assert "c signature:" in lab.output(outcome.runs[0])
