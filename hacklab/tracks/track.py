"""A kind of problem. Each module of this package that holds a `TRACK` is one."""

import threading
from abc import ABC, abstractmethod
from collections.abc import Callable, Sequence
from dataclasses import replace
from pathlib import Path

from hacklab.common.errors import InputError, unknown_name
from hacklab.common.traits import Traits
from hacklab.common.words import Verdict
from hacklab.formats.solver_output import Output, read_minisat_output, read_output
from hacklab.running.process import Execution
from hacklab.solvers.solver import Solver
from hacklab.tracks.discovery import defined_in
from hacklab.tracks.endings import failure, limit_reached
from hacklab.tracks.judgement import Attempt, Judgement
from hacklab.tracks.rules.rules import RESULT_FILE, Rules, rules_named
from hacklab.verifiers.proof import ProofChecker

MAIN_TRACK = "sat"


class Track(ABC):
    name: str
    formats: tuple[str, ...]
    """The formats of the instances that it takes."""
    default_rules: str = "default"
    wall_clock: bool = False
    """Whether the timeout applies to wall time, not CPU time."""
    solver_flags: tuple[str, ...] = ()
    """What tells the base, or a hack, to solve this kind of problem."""
    takes_proofs: bool = True
    """Whether a solver is asked for a proof."""
    stand_in: str | None = None
    """If the base cannot solve this kind of problem, a well-known solver that can."""
    traits: Traits = Traits()
    """What results, reports and advice need to know about it."""

    @property
    def is_main(self) -> bool:
        """Whether a bench of CNF files takes this track when none is named."""
        return self.name == MAIN_TRACK

    @property
    def default_suite(self) -> str:
        """The suite of a bench that names this track and no suite."""
        return f"{self.name}-quick"

    @property
    def smoke_suite(self) -> str:
        """The suite of tiny instances that shows whether a solver works at all."""
        return f"{self.name}-smoke"

    def rules(self, name: str | None = None) -> Rules:
        return rules_named(name or self.default_rules)

    def admit(self, solver: Solver) -> None:
        """Refuse the base or a hack, if this kind of problem is beyond them."""
        if self.stand_in and solver.kind != "external":
            cause = f"{solver.name} is a SAT solver, so it cannot enter the {self.name} track."
            raise InputError(cause, f"Name an external solver, such as {self.stand_in}.")

    def judge(
        self,
        attempt: Attempt,
        execution: Execution,
        checker: ProofChecker | None = None,
        *,
        cores: tuple[int, ...] = (),
        cancel: threading.Event | None = None,
    ) -> Judgement:
        """`read`, then `check`. The run's folder must still be there."""
        judgement = self.read(attempt, execution)
        if not judgement.needs_check:
            return judgement
        return self.check(attempt, judgement, checker or ProofChecker(), cores=cores, cancel=cancel)

    def read(self, attempt: Attempt, execution: Execution) -> Judgement:
        """The cheap step: how the run ended, what it answered, and whether its model holds."""
        output = _output_of(attempt, execution)
        if stopped := limit_reached(execution, attempt.call, self.wall_clock):
            judgement = self.judge_stopped(attempt, output, stopped)
        else:
            exit_code = -execution.signal if execution.signal else execution.exit_code
            judgement = self.judge_output(attempt, output, exit_code)
            if judgement.verdict is Verdict.UNKNOWN:
                judgement = failure(execution, output) or judgement
        return replace(judgement, signature=output.signature, counters=output.counters)

    def judge_stopped(self, attempt: Attempt, output: Output, stopped: Judgement) -> Judgement:
        """Judge a run that passed a limit. An optimising track may still value its last model."""
        return stopped

    @abstractmethod
    def judge_output(self, attempt: Attempt, output: Output, exit_code: int | None) -> Judgement:
        """Judge what was printed within the limits. An exit code of None is not known."""

    @abstractmethod
    def check(
        self,
        attempt: Attempt,
        judgement: Judgement,
        checker: ProofChecker,
        *,
        cores: tuple[int, ...] = (),
        cancel: threading.Event | None = None,
    ) -> Judgement:
        """The long step, for a judgement that `needs_check`."""

    @abstractmethod
    def verify(
        self,
        instance: Path,
        rules: Rules,
        *,
        output: Path | None = None,
        exit_code: int | None = None,
        proof: Path | None = None,
        checker: ProofChecker | None = None,
    ) -> tuple[Judgement, tuple[str, ...]]:
        """Judge a saved output, a proof or both. Also return the warnings about `instance`."""

    def translator(self, source: Path) -> Callable[[bytes], bytes]:
        """What turns a line printed about the clean copy into one about the user's own file."""
        return lambda line: line


def tracks() -> dict[str, Track]:
    return defined_in("hacklab.tracks", "TRACK")


def track_named(name: str) -> Track:
    if track := tracks().get(name.strip().lower()):
        return track
    raise unknown_name("track", name, tracks())


def formats_of(name: str | None) -> tuple[str, ...]:
    """The formats that the track of that name takes; none if no track is named."""
    return track_named(name).formats if name else ()


def many_core_track() -> Track:
    """The track on which portfolios and `--cores` run."""
    return next(track for track in tracks().values() if track.traits.many_cores)


def track_for(formats: Sequence[str], name: str | None = None) -> Track:
    """The track of that name, or else the one that takes files of these formats."""
    if name:
        return track_named(name)
    fitting = {each.name: each for each in tracks().values() if {*formats} <= {*each.formats}}
    if MAIN_TRACK in fitting:
        return fitting[MAIN_TRACK]
    # A new variant of a track must not take the original's files from it.
    for track in fitting.values():
        if all(isinstance(other, type(track)) for other in fitting.values()):
            return track
    raise InputError(
        f"the track does not follow from {' and '.join(sorted({*formats}))} files.",
        f"Name it with --track: {', '.join(sorted(fitting or tracks()))}.",
    )


def _output_of(attempt: Attempt, execution: Execution) -> Output:
    try:
        if attempt.dialect == "minisat":
            return read_minisat_output(execution.output, attempt.call.folder / RESULT_FILE)
        return read_output(execution.output)
    except InputError:  # Bytes that only look like an archive hold no answer.
        return Output()
