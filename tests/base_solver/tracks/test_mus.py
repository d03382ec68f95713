import random
import subprocess
import sys

import pytest

from base_solver.cli.flags import PROGRAM_OPTIONS
from base_solver.dimacs import DimacsError
from base_solver.library import SIGNATURE
from base_solver.tracks.mus import extractor
from base_solver.tracks.mus.driver import MusDriver
from tests.conftest import ROOT
from tests.tracks.subsets import is_satisfiable, judged, random_formula, text_of

EXAMPLE = "p gcnf 2 4 3\n{0} 1 2 0\n{1} -1 0\n{2} -2 0\n{3} 1 2 0\n"


@pytest.fixture
def extract(tmp_path):
    def run(text, interpreted=False):
        path = tmp_path / "formula"
        path.write_bytes(text if isinstance(text, bytes) else text.encode())
        settings = {name: option.default for name, option in PROGRAM_OPTIONS.items()}
        driver = MusDriver(settings | {"interpreted": interpreted, "verb": 0}, {"pre": True}, None)
        driver.run(str(path))
        return driver

    return run


@pytest.mark.parametrize("grouped", [False, True])
def test_random_formulas_against_brute_force(extract, monkeypatch, grouped):
    monkeypatch.setattr(extractor, "SMALLEST_REBUILD", 1)
    rng, used = random.Random(1), set()
    for turn in range(250):
        formula = random_formula(rng, grouped)
        driver = extract(text_of(formula, grouped))
        if is_satisfiable(formula, range(100)):
            assert driver.mus is None
            assert all(set(driver.model) & set(clause) for _, clause in formula)
        else:
            assert judged(formula, driver.mus) == "unsatisfiable and minimal", formula
        used |= {name for name, count in driver.extractor.counters.items() if count}
        if turn % 10 == 0:
            twin = extract(text_of(formula, grouped), interpreted=True)
            assert twin.mus == driver.mus
            assert all(twin.counters()[name] == driver.counters()[name] for name in SIGNATURE)
    assert used >= set(extractor.COUNTERS) - ({"rebuilds"} if grouped else set())


def test_one_model_rotates_along_a_whole_chain(extract):
    links = "".join(f"-{v} {v + 1} 0\n" for v in range(1, 5000))
    driver = extract(f"1 0\n{links}-5000 0\n")
    assert driver.mus == list(range(1, 5002))
    assert driver.counters()["sat_calls"] == 1


def test_rotation_passes_through_the_background(extract):
    driver = extract("{1} 1 0\n{0} -1 2 0\n{0} -2 3 0\n{2} -3 0\n")
    assert (driver.mus, driver.counters()["sat_calls"]) == ([1, 2], 1)


@pytest.mark.parametrize(
    ("text", "mus"),
    [
        ("p cnf 2 5\n2 -2 0\n2 0\n2 0\n1 1 0 -1\n0\n", [4, 5]),
        ("p cnf 1 2\n1 0\n0\n", [2]),
        ("p gcnf 1 3 1\n{0} 1 0\n{0} -1 0\n{1} 1 0\n", []),
        ("p gcnf 1 2 900000000\n{900000000} 1 0\n{7} -1 0\n", [7, 900000000]),
        (EXAMPLE.replace("\n", "\r\n").encode("utf-16"), [1, 2]),
        ("c {5}\n{ 0 }1 2 0 {1}\n-1 0 c why\n{2} -2", [1, 2]),
    ],
)
def test_numbers_are_those_of_the_file(extract, text, mus):
    assert extract(text).mus == mus


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("p gcnf 2 2 1\n{1} 1 0\n\n2 0\n", "line 4: this clause has no group"),
        ("p gcnf 2 2 1\n{1} 1\n{1} 2 0\n", "line 3: a group starts here, but"),
        ("p gcnf 2 2 1\n{-1} 1 0\n", "line 2: expected a group, found '{-1}'"),
        ("p gcnf 2 2 1\n{1} 1 0\n{1}\n", "line 3: the file ends after a group"),
        ("p gcnf 2 2\n", "line 1: expected 'p gcnf"),
        ("p cnf 2 1\n{1} 1 0\n", "line 2: a group in a plain CNF file"),
        ("1 0\np gcnf 1 1 1\n", "line 2: the header does not fit"),
        ("p gcnf 2 1 1\n{1} x 0\n", "line 2: expected a literal"),
    ],
)
def test_a_bad_file_is_refused_at_its_line(extract, text, message):
    with pytest.raises(DimacsError, match=message):
        extract(text)


@pytest.mark.parametrize(
    ("text", "code", "ending", "result"),
    [
        (EXAMPLE, 20, "s UNSATISFIABLE\nv 1 2 0\n", "UNSAT\n1 2 0\n"),
        ("p gcnf 2 1 1\n{1} 1 0\n", 10, "a model\ns SATISFIABLE\nv 1 -2 0\n", "SAT\n1 -2 0\n"),
    ],
)
def test_the_program_knows_groups_by_the_suffix(tmp_path, text, code, ending, result):
    (tmp_path / "f.gcnf").write_text(text)
    command = [sys.executable, "-m", "base_solver", tmp_path / "f.gcnf", tmp_path / "result"]
    done = subprocess.run(command, cwd=ROOT, capture_output=True, text=True, check=False)
    assert done.returncode == code
    assert done.stdout.endswith(ending)
    assert (tmp_path / "result").read_text() == result
