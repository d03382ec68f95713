"""Tells a timeout, a memout and a crash apart."""

import re
from signal import SIGXCPU

from hacklab.common.words import Answer, Verdict
from hacklab.formats.solver_output import Output
from hacklab.running.process import Ending, Execution
from hacklab.tracks.judgement import Judgement
from hacklab.tracks.rules.rules import Call

_ORDINARY_EXIT_CODES = (0, 10, 20, 30)
# The last words of a program whose allocation was refused before it reached the limit.
_ALLOCATION_FAILED = re.compile(r"^MemoryError\b|std::bad_alloc|OutOfMemoryE|out of memory", re.M)
_CRASH_LINES, _CRASH_LINE_LENGTH = 3, 160


def limit_reached(execution: Execution, call: Call, wall_clock: bool) -> Judgement | None:
    """The judgement on a run that passed a limit. Whatever it answered then is too late."""
    ending = execution.ending
    if ending is Ending.MEMOUT:
        return _unsolved(Verdict.MEMOUT, f"it {execution.reason}")
    if ending.timed_out:
        return _unsolved(Verdict.TIMEOUT, f"it {execution.reason}")
    if (execution.wall if wall_clock else execution.cpu) > call.timeout:
        return _unsolved(Verdict.TIMEOUT, "it ended after the time limit")
    if ending is Ending.DISK_LIMIT:  # A sound proof can be that long, so this is no crash.
        return _unsolved(Verdict.UNKNOWN, "its files, the proof included, passed the disk limit")
    if ending not in (Ending.EXITED, Ending.SIGNALLED):
        return _unsolved(Verdict.CRASH, f"it {execution.reason}")
    return None


def failure(execution: Execution, output: Output) -> Judgement | None:
    """Why a run that kept to the limits gave no answer, if it did not simply give up."""
    ordinary = execution.exit_code in _ORDINARY_EXIT_CODES
    if output.out_of_memory or (not ordinary and _ALLOCATION_FAILED.search(execution.tail)):
        return _unsolved(Verdict.MEMOUT, "it ran out of memory")
    if execution.signal == SIGXCPU:
        return _unsolved(Verdict.TIMEOUT, "it reached a CPU time limit of its own")
    if ordinary:
        return None
    lines = [line.strip()[:_CRASH_LINE_LENGTH] for line in execution.tail.splitlines()]
    last_words = f"; its last lines: {' | '.join(lines[-_CRASH_LINES:])}" if lines else ""
    return _unsolved(Verdict.CRASH, f"it {execution.reason}{last_words}")


def _unsolved(verdict: Verdict, reason: str) -> Judgement:
    return Judgement(Answer.UNKNOWN, verdict, reason)
