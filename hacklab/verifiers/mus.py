"""Checks that a set of clauses or groups is unsatisfiable and minimal, with PySAT under limits."""

import sys
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path
from threading import Event

import numpy as np

from hacklab.common.scratch import scratch
from hacklab.common.words import Verdict
from hacklab.formats.dimacs import Cnf
from hacklab.formats.gcnf import Gcnf
from hacklab.formats.integers import Literals
from hacklab.running.limits import Limits
from hacklab.running.process import Command, Execution, execute

RUNNER = Path(__file__).with_name("mus_runner.py")


@dataclass(frozen=True)
class MusCheck:
    verdict: Verdict
    """`verified`, `wrong`, or `unverified` if the check could not tell."""
    reason: str
    cpu: float = 0.0


def check_mus(
    gcnf: Gcnf,
    numbers: Sequence[int],
    noun: str,
    limits: Limits,
    cores: tuple[int, ...] = (),
    cancel: Event | None = None,
) -> MusCheck:
    """`numbers` name groups, each counted once. `noun` is what a reason calls one of them."""
    named = np.unique(np.array(numbers, np.int32))
    if (outside := named[(named < 1) | (named > gcnf.last_group)]).size:
        reason = f"the set names {noun} {outside[0]}, but the instance has {gcnf.last_group}"
        return MusCheck(Verdict.WRONG, f"{reason}, numbered from 1")
    with scratch() as folder:
        subset = folder / "subset"
        _write_subset(gcnf, named, subset)
        command = Command([sys.executable, "-P", str(RUNNER), str(subset)], readable=[RUNNER])
        execution = execute(command, limits, folder, cores=cores, grace=0, cancel=cancel)
        words = execution.output.read_text().split()
    if words[:1] == ["unsatisfiable"] and (empty := np.setdiff1d(named, gcnf.groups)).size:
        words[1:] = ["needless", str(empty[0])]
    the_set = f"the set of {named.size} {noun}{'' if named.size == 1 else 's'}"
    return MusCheck(*_finding(words, the_set, noun, execution), execution.cpu)


def _finding(
    words: list[str], the_set: str, noun: str, execution: Execution
) -> tuple[Verdict, str]:
    match words:
        case ["satisfiable"]:
            return Verdict.WRONG, f"{the_set} is satisfiable"
        case ["unsatisfiable", "needless", number]:
            why = f"it is still unsatisfiable without {noun} {number}"
            return Verdict.WRONG, f"{the_set} is not minimal: {why}"
        case ["unsatisfiable", "minimal"]:
            return Verdict.VERIFIED, f"{the_set} is unsatisfiable and minimal"
    open_question = "minimal" if words == ["unsatisfiable"] else "unsatisfiable"
    reason = f"the checker {execution.reason} before it knew whether {the_set} is {open_question}"
    return Verdict.UNVERIFIED, reason


def _write_subset(gcnf: Gcnf, named: Literals, path: Path) -> None:
    """Variables are numbered without gaps, since solvers allocate up to the highest."""
    chosen = (gcnf.groups == 0) | np.isin(gcnf.groups, named)
    lengths = np.diff(np.flatnonzero(gcnf.cnf.literals == 0), prepend=-1)
    literals = gcnf.cnf.literals[np.repeat(chosen, lengths)]
    used, names = np.unique(np.abs(literals), return_inverse=True)
    groups = gcnf.groups[chosen].tolist()
    subset = Cnf((names * np.sign(literals)).astype(np.int32), used.size, len(groups))
    with path.open("w") as file:
        for group, clause in zip(groups, subset, strict=True):
            file.write(" ".join(map(str, [group, *clause])) + "\n")
