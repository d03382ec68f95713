"""What `hacklab` exports, and every name that the manual of release 0.1.0 gave."""

import ast
import dataclasses
import inspect
import re
import subprocess
import sys
from importlib import import_module
from pkgutil import resolve_name

import pytest

import hacklab
from hacklab.lab import events
from tests.conftest import ROOT

PATHS_OF_0_1_0 = {
    "hacklab": "Lab __version__",
    "hacklab.common.errors": "HacklabError Cancelled",
    "hacklab.lab.request": "Request",
    "hacklab.lab.solving": "Solving",
    "hacklab.lab.events": "Notice BuildStarted BuildEnded BenchStarted RunStarted RunEnded "
    "Provisional Finished",
    "base_solver": "Solver",
    "base_solver.rewriting": "Formula",
}
MEMBERS_OF_0_1_0 = {
    "hacklab:Lab": "bench plan estimate experiment benches outcome resume compare report output "
    "hacks edit portfolios check check_all last_check export preprocess compare_bva solve verify "
    "suites suite subset save_suite fetch doctor",
    "hacklab:Request": "solvers against suites track rules timeout memory jobs cores scrambles "
    "seed proofs fresh external sweep until_decided finalists final_timeout scheduler",
    "hacklab:HackCollection": "entries new work_tree patched describe import_file rename delete "
    "restore revisions revert",
    "hacklab:Portfolios": "names load save",
    "hacklab:Plan": "command_line runs",
    "hacklab:Experiment": "cancel wait __iter__ __enter__",
    "hacklab:Estimate": "runs seconds longest",
    "hacklab:Outcome": "runs summary comparisons warnings bench to_json",
    "hacklab:Comparison": "solver conclusion speedup",
    "hacklab:Run": "solver instance verdict cpu",
    "hacklab:Check": "ok edit_distance problems",
    "hacklab:Solved": "exit_code judgement",
    "hacklab:Judgement": "answer verdict reason",
    "hacklab:Notice": "text",
    "hacklab:BuildStarted": "solver",
    "hacklab:BuildEnded": "solver error",
    "hacklab:BenchStarted": "bench runs stored slots",
    "hacklab:RunStarted": "slot solver instance scramble",
    "hacklab:RunEnded": "slot run done seconds_left",
    "hacklab:Provisional": "outcome",
    "hacklab:Finished": "outcome",
    "base_solver:Solver": "add_clause solve model failed set_budget interrupt freeze set_phase "
    "share exports log_deletions",
}
MEASURES_OF_0_1_0 = (
    "speed scaling running mus bva pb parallel reading proofs calibration compare tui"
)


@pytest.mark.parametrize("module", PATHS_OF_0_1_0)
def test_released_import_paths_still_work(module):
    for name in PATHS_OF_0_1_0[module].split():
        found = getattr(import_module(module), name)
        assert module.startswith("base_solver") or found is getattr(hacklab, name)


@pytest.mark.parametrize("owner", MEMBERS_OF_0_1_0)
def test_released_attributes_still_exist(owner):
    kind = resolve_name(owner)
    fields = dataclasses.fields(kind) if dataclasses.is_dataclass(kind) else ()
    assert set(MEMBERS_OF_0_1_0[owner].split()) <= {*dir(kind), *(each.name for each in fields)}


def test_an_error_has_its_released_attributes():
    error = hacklab.HacklabError("cause", "remedy", ROOT, 3)
    assert (error.cause, error.remedy, error.path, error.line) == ("cause", "remedy", ROOT, 3)


@pytest.mark.parametrize("module", ["hacklab", "base_solver", "hacklab.solvers.earlier"])
def test_released_programs_still_start(module):
    command = [sys.executable, "-m", module, "--help"]
    done = subprocess.run(command, cwd=ROOT, capture_output=True, text=True)
    assert "usage" in (done.stdout + done.stderr).lower()


@pytest.mark.parametrize("name", MEASURES_OF_0_1_0.split())
def test_released_benchmarks_still_import(name):
    assert callable(import_module(f"measure.{name}").main)


def test_every_public_name_can_be_imported():
    assert all(getattr(hacklab, name) for name in hacklab.__all__)
    assert {kind.__name__ for kind in events.Event.__args__} <= set(hacklab.__all__)


@pytest.mark.parametrize("door", ["Lab", "HackCollection", "Portfolios"])
def test_each_type_that_a_method_takes_or_gives_is_public(door):
    files = (file for file in (ROOT / "hacklab").rglob("*.py") if "tui" not in file.parts)
    sources = "\n".join(file.read_text() for file in files)
    ours = set(re.findall(r"^class (\w+)", sources, re.MULTILINE))
    named = set()
    for method in ast.parse(inspect.getsource(getattr(hacklab, door))).body[0].body:
        if isinstance(method, ast.FunctionDef) and not method.name.startswith("_"):
            notes = [each.annotation for each in (*method.args.args, *method.args.kwonlyargs)]
            for note in filter(None, [method.returns, *notes]):
                named.update(re.findall(r"\w+", ast.unparse(note)))
    assert named & ours
    assert named & ours <= set(hacklab.__all__)
