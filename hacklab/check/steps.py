"""What a hack does on a counterexample, step by step."""

from pathlib import Path
from threading import Event
from typing import NamedTuple

from hacklab.check.lab_context import LabContext
from hacklab.check.programs import MEMORY_MB, SECONDS
from hacklab.check.trial import read_trial
from hacklab.common.scratch import scratch
from hacklab.hacks.spelling import with_options
from hacklab.running.limits import Limits
from hacklab.running.process import execute
from hacklab.tracks.command import command_for
from hacklab.tracks.rules.rules import Call
from hacklab.tracks.track import MAIN_TRACK, track_named


class Steps(NamedTuple):
    lines: list[str]
    """The solver's own account, and then its traceback if it has one."""
    faithful: bool
    """False if the check did more than to solve the formula once, so the fault may not show."""


def steps(
    context: LabContext, hack: str, formula: Path, cancel: Event | None = None
) -> Steps | None:
    """None where the solver cannot explain itself. It runs under limits, being known as faulty."""
    if context.collection.base.other or formula.suffix != ".cnf":
        return None
    trial, track = read_trial(formula)[0], track_named(MAIN_TRACK)
    solver = context.resolver().resolve(with_options(hack, trial.options), interpreted=True)
    with scratch() as folder:
        call = Call(formula, folder, SECONDS, MEMORY_MB, solver_folder=solver.directory)
        command = command_for(solver, track, track.rules(), call, "-explain", "-verb=0")
        done = execute(command, Limits.by_cpu(SECONDS, MEMORY_MB), folder, cancel=cancel)
        said = "".join(file.read_text("utf-8", "replace") for file in (done.output, done.errors))
    lines = [line.removeprefix("c ") for line in said.splitlines()]
    return Steps(lines, not (trial.questions or trial.haste) and trial.learnt_limit is None)
