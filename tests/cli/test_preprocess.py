import json
import subprocess
import sys

from tests.base_solver.formulas import as_dimacs, pigeonhole


def preprocess(folder, *words):
    command = [sys.executable, "-m", "hacklab", "preprocess", *words]
    return subprocess.run(command, cwd=folder, capture_output=True, text=True)


def test_a_file_is_reduced_and_never_written_over(tmp_path):
    text = as_dimacs(pigeonhole(10))
    (tmp_path / "f.cnf").write_text(text)
    done = preprocess(tmp_path, "f.cnf", "--proof", "steps")
    assert done.stdout.startswith("p cnf 150 281\n")
    assert "561 clauses became 281" in done.stderr
    assert (tmp_path / "steps").read_bytes().startswith(b"a")
    assert preprocess(tmp_path, "f.cnf", "--out", "f.cnf").returncode == 2
    assert (tmp_path / "f.cnf").read_text() == text
    assert "D-3H" in preprocess(tmp_path, "f.cnf", "--bva", "D-3").stderr


def test_a_suite_gives_the_table_of_configurations(tmp_path):
    found = json.loads(preprocess(tmp_path, "--suite", "smoke", "--json").stdout)
    assert all(len(left) == 12 for left in found["clauses"].values())
    wins = sum(left["D-M"] < left["I-M"] for left in found["clauses"].values())
    assert found["beats"]["D-M"]["I-M"] == wins > 0
    assert "sole best" in preprocess(tmp_path, "--suite", "smoke").stdout
