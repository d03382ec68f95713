"""Certificates of the pseudo-Boolean track, through the real commands."""

import json
import subprocess
import sys

from hacklab import Lab
from tests.check.planted import BUGS, plant

SUITE = """version: 1
track: pb
instances:
  - {generate: knapsack, items: 14, dimensions: 2}
  - {generate: bin_packing, bins: 4, pieces: 3}
  - {generate: max_cut, vertices: 8, edges: 14}
"""


def hacklab(folder, *arguments):
    command = [sys.executable, "-m", "hacklab", *arguments]
    return subprocess.run(command, cwd=folder, capture_output=True, text=True)


def test_the_base_is_verified_and_a_hack_that_drops_a_literal_is_disqualified(tmp_path):
    (tmp_path / "few.yaml").write_text(SUITE)
    plant(Lab(tmp_path), "sly", BUGS["dropped-literal"])
    flags = ["--suite", "few.yaml", "--scrambles", "1", "--rules", "pb2024-cert", "--json"]
    outcome = json.loads(hacklab(tmp_path, "bench", "sly", *flags).stdout)
    runs = {run["family"]: run for run in outcome["runs"] if run["solver"] == "base"}
    assert runs["knapsack"]["answer"] == "OPTIMUM"
    assert runs["knapsack"]["verdict"] == runs["bin_packing"]["verdict"] == "verified"
    assert runs["max_cut"]["verdict"] == "unverified"
    assert "products" in runs["max_cut"]["reason"]
    assert outcome["comparisons"][0]["conclusion"] == "disqualified"


def test_a_proof_from_solve_is_verified_against_the_users_own_file(tmp_path):
    rows = ["max: 4 tent 3 ~stove 5 food 2 map ;", "3 tent 2 stove 4 food 2 map <= 7 ;"]
    (tmp_path / "trip.opb").write_text("\n".join(rows))
    solved = hacklab(tmp_path, "solve", "trip.opb", "--proof", "trip.pbp")
    assert (solved.returncode, "o 12\n" in solved.stdout) == (30, True)
    (tmp_path / "trip.out").write_text(solved.stdout)
    files = ["trip.opb", "--output", "trip.out", "--proof", "trip.pbp", "--json"]
    assert json.loads(hacklab(tmp_path, "verify", *files).stdout)["verdict"] == "verified"
