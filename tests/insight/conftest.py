import shutil
from pathlib import Path

import pytest

from hacklab import Lab
from hacklab.formats.dimacs import Cnf, write_dimacs
from hacklab.suites.generate.families import uniform
from hacklab.suites.generate.rng import Rng

CASES = Path(__file__).parent.parent / "cases" / "hacks"


@pytest.fixture
def lab(tmp_path, monkeypatch):
    """It has slow-dict, and two random formulas: short.cnf, and endless.cnf for a time limit."""
    (tmp_path / "hacks").mkdir()
    shutil.copy(CASES / "slow-dict.patch", tmp_path / "hacks")
    for name, variables in (("short", 190), ("endless", 600)):
        formula, _ = uniform.generate(Rng.seeded(name, 0), variables=variables, ratio=4.5)
        write_dimacs(Cnf.from_clauses(formula.clauses), tmp_path / f"{name}.cnf")
    monkeypatch.chdir(tmp_path)
    return Lab()
