"""Whole runs. Rounds and patience are cut short, so that small formulas reach all the code."""

import random
import subprocess
import sys
import time
from contextlib import suppress
from itertools import product
from pathlib import Path

import psutil
import pytest

from base_solver.loading import load
from hacklab.common.words import Verdict
from hacklab.verifiers.proof import ProofChecker
from tests.base_solver import formulas
from tests.base_solver.formulas import (
    as_dimacs,
    circuit,
    loaded,
    pigeonhole,
    printed,
    printed_model,
    random_clauses,
    satisfies,
)

HURRIED = """
from base_solver.tracks.parallel import driver
from base_solver.tracks.parallel import sharing
from base_solver.cli.program import run_and_exit
sharing.ROUND_SECONDS = 0.002
driver.PATIENCE_SECONDS = 0.0
run_and_exit()
"""
MEMBERS = "eager -rfirst=5\nraw -no-pre -rfirst=10 -walk\ngreedy -grow=6 -asymm -rfirst=20\n"


@pytest.fixture(scope="module", autouse=True)
def built():
    """So that no child of a run is a compiler."""
    for unit in ("core", "preprocessors", "local_search"):
        load(unit)


class Race:
    def __init__(self, folder, clauses, *flags, members=MEMBERS):
        self.clauses, self.file, self.proof = clauses, folder / "f.cnf", folder / "proof"
        self.file.write_text(as_dimacs(clauses))
        (folder / "members").write_text(members)
        flags = (*flags, f"-members={folder / 'members'}", f"-proof={self.proof}")
        self.process = subprocess.Popen(
            [sys.executable, "-c", HURRIED, *flags, self.file],
            cwd=formulas.ROOT,
            stdout=subprocess.PIPE,
            stderr=subprocess.PIPE,
            text=True,
        )

    def members(self, count):
        while len(found := psutil.Process(self.process.pid).children()) < count:
            assert self.process.poll() is None
            time.sleep(0.005)
        return found

    def finish(self):
        """The pipes close only when the last member has gone."""
        try:
            self.output, self.errors = self.process.communicate(timeout=120)
        finally:
            self.process.kill()
        return self.process.returncode

    def verified(self):
        code = self.finish()
        if code == 10:
            assert satisfies(printed_model(self.output), self.clauses)
        else:
            assert code == 20, self.output + self.errors
            found = ProofChecker().check(self.file, self.proof)
            assert found.verdict is Verdict.VERIFIED, found.reason
        return printed(self.output, "counters")


def is_dead(process):
    """Nobody may be there to collect an orphan."""
    try:
        return process.status() == psutil.STATUS_ZOMBIE
    except psutil.NoSuchProcess:
        return True


def with_choices(seed):
    """Has work for every step: gates, equivalences, units, and at-most-one constraints."""
    rng = random.Random(seed)
    clauses = circuit(seed, 135, 30, 0) + random_clauses(seed, 170, 560 + 40 * (seed % 4))
    for group in range(3):
        chosen = range(171 + 9 * group, 180 + 9 * group)
        clauses += [list(chosen), *([-a, -b] for a in chosen for b in chosen if a < b)]
        clauses += [[-a, rng.randint(1, 170), -rng.randint(1, 170)] for a in chosen]
    return [*clauses, [200, -3], [-200, 3], [200, 5, -6], [201], [-201, 7, 8, 9], [202, 1]]


@pytest.mark.parametrize(("prs", "bva", "share"), list(product((True, False), repeat=3)))
def test_models_hold_and_proofs_check_with_any_mix(tmp_path, prs, bva, share):
    flags = f"-prs={prs}", f"-bva={bva}", f"-share={share}"
    answers, shared = set(), 0
    for seed in range(6):
        clauses = with_choices(seed)
        race = Race(
            tmp_path, clauses, *flags, f"-cores={(2, 3, 6)[seed % 3]}", f"-binary-proof={seed % 2}"
        )
        counters = race.verified()
        assert not counters["lost_members"]
        assert (race.process.returncode == 10) == loaded(clauses).solve()
        answers.add(race.process.returncode)
        shared += counters["shared_clauses"]
    assert answers == {10, 20}
    assert bool(shared) == share


@pytest.mark.parametrize("cores", [2, 8])
def test_members_on_the_formula_with_added_variables_share_one_proof(tmp_path, cores):
    race = Race(tmp_path, pigeonhole(8), "-prs", "-bva", f"-cores={cores}")
    counters = race.verified()
    assert counters["bva_members"] == max(1, cores * 3 // 8)
    assert counters["imported_clauses"]


@pytest.mark.parametrize("clauses", [[], [[]], [[1], [-1]], [[2, 3], [-3]], pigeonhole(2)])
@pytest.mark.parametrize("prs", ["-prs", "-no-prs"])
def test_trivial_formulas(tmp_path, clauses, prs):
    Race(tmp_path, clauses, prs, "-bva", "-cores=6").verified()


@pytest.mark.parametrize("seed", range(3))
def test_killing_members_loses_no_answer_and_leaves_nothing_behind(tmp_path, seed):
    rng, memory = random.Random(seed), set(Path("/dev/shm").glob("*"))
    race = Race(tmp_path, pigeonhole(8), "-cores=8")
    members = race.members(8)
    for victim in rng.sample(members, 6):
        time.sleep(rng.random() / 30)
        with suppress(psutil.NoSuchProcess):
            victim.kill()
    assert race.verified()["lost_members"]
    assert not any(member.is_running() for member in members)
    assert set(Path("/dev/shm").glob("*")) <= memory


def test_members_end_with_a_leader_that_is_killed(tmp_path):
    race = Race(tmp_path, pigeonhole(14), "-cores=4")
    members = race.members(4)
    race.process.kill()
    assert race.finish() == -9
    deadline = time.monotonic() + 60
    while not all(map(is_dead, members)):
        assert time.monotonic() < deadline
        time.sleep(0.005)


def test_a_signal_gives_the_counters_and_no_answer(tmp_path):
    race = Race(tmp_path, pigeonhole(14), "-cores=3")
    members = race.members(3)
    race.process.terminate()
    assert race.finish() == 0 and race.output.endswith("s UNKNOWN\n")
    assert printed(race.output, "counters")["winner"] == 0
    assert not any(member.is_running() for member in members)


def test_members_come_from_other_trees_and_a_broken_one_ends_nobody(tmp_path):
    greedy = "def pick_phase(s: State, v: Var) -> bool:\n    raise {}\n"
    for name, error in (("a", "MemoryError"), ("b", "KeyError")):
        formulas.hacked_tree(tmp_path / name, [("phase.py", "", greedy.format(error))])
    lines = ["hungry -tree=a", "broken -tree=b", "sound"]
    race = Race(tmp_path, pigeonhole(6), "-cores=3", "-interpreted", members="\n".join(lines))
    assert race.verified()["winner"] == 3
    for line, code, said in (
        (lines[0], 0, "c member 1 (hungry) ran out of memory\n"),
        (lines[1], 3, "c member 1 (broken) failed\n"),
    ):
        race = Race(tmp_path, pigeonhole(6), "-cores=2", "-interpreted", members=line)
        assert race.finish() == code and said in race.output
        assert ("c out of memory" in race.output) == (code == 0)
