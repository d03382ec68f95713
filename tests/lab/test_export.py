"""The members differ outside the compiled units, so the base's builds serve for all."""

import os
import subprocess
import sys

import pytest

from hacklab.check.findings import Check, Finding, Kind, Severity
from hacklab.common.errors import HackError
from hacklab.common.words import Verdict
from hacklab.solvers.build.own_base import can_compile
from hacklab.solvers.portfolio import Member, Portfolio
from hacklab.solvers.resolver import Resolver
from tests.base_solver.formulas import as_dimacs, pigeonhole
from tests.check.planted import plant

pytestmark = pytest.mark.skipif(not can_compile(), reason="needs a C++ compiler")

# In place of the compiler: the last argument is the extension to make.
COPIER = 'for last; do :; done; cp "$BUILT/${last##*/}" "$last"\n'


@pytest.fixture
def finds(lab, monkeypatch):
    """Saves the portfolio `pair`, and sets the kind of problem that its members' checks find."""
    plant(lab, "wide", ("tracks/sat.py", "LITERALS_PER_LINE = 16", "LITERALS_PER_LINE = 17"))
    lab.portfolios.save("pair", Portfolio((Member("base"), Member("wide:rfirst=20", "très vif"))))

    def find(kind):
        found = Check("", 0, findings=(Finding(kind, Severity.PROBLEM, "It is amiss."),))
        monkeypatch.setattr("hacklab.lab.export.check", lambda *_, **__: found)

    return find


def test_an_unsound_member_stops_the_export(lab, finds):
    finds(Kind.PROOF)
    with pytest.raises(HackError, match="wide:rfirst=20: It is amiss"):
        lab.export("pair", "out")
    assert not (lab.root / "out").exists()


def test_a_moved_package_builds_each_member_and_proves_its_answer(lab, finds, monkeypatch):
    finds(Kind.SIZE)
    monkeypatch.setattr("hacklab.solvers.export.package._trial", lambda *_: None)
    package = lab.export("pair:cores=2", "out").folder.rename(lab.root / "moved away")
    (formula := lab.root / "holes.cnf").write_text(as_dimacs(pigeonhole(6)))
    built = Resolver(lab.hacks).resolve("base").directory / "base_solver/built"
    env = {"PATH": os.environ["PATH"], "PYTHON": sys.executable, "BUILT": str(built)}
    (package / "cxx").write_text(COPIER)
    (package / "members/2/cxx").write_text(COPIER)
    subprocess.run([package / "build.sh"], env=env | {"CXX": "sh cxx"}, check=True)
    assert (package / "members/2/src/base_solver/built/core.so").exists()

    command = [package / "run.sh", formula, "answer"]
    done = subprocess.run(command, env={"PATH": env["PATH"]}, capture_output=True, check=False)
    assert done.returncode == 20 and b"lost_members=0" in done.stdout
    assert lab.verify(formula, proof=lab.root / "answer/proof.out").verdict is Verdict.VERIFIED
    wide = lab.hacks.patched(str(package / "members/2/wide-rfirst-20.diff"))
    assert (wide.tree, wide.header.options) == (lab.hacks.patched("wide").tree, {"rfirst": "20"})
    assert "très vif" in (package / "description.md").read_text()
