"""python -m measure.story SUITE: from the base to `modern` a hack at a time, as a table and a plot.

Runs are stored in the lab as they end, so the same command goes on where it was stopped.
"""

import argparse
import shlex
import shutil
import sys
from collections import defaultdict
from dataclasses import replace
from pathlib import Path
from statistics import geometric_mean

from hacklab import Lab
from hacklab.common.errors import HacklabError
from hacklab.lab import events
from hacklab.lab.request import Request
from hacklab.results.display.plots import cactus
from hacklab.results.outcome import Outcome
from hacklab.results.reports.drawing import COLOURS, INK
from hacklab.results.reports.figures import panels, styled

# Each hack of `modern`, with the year of its idea or of the form that it has here.
STEPS = {
    "substitute": 2000,
    "gate-elimination": 2005,
    "trail-reuse": 2011,
    "reeliminate": 2012,
    "usage": 2015,
    "ema": 2015,
    "modes": 2015,
    "reason-bump": 2016,
    "vivify-tiers": 2017,
    "subsume-learnts": 2019,
    "target-phases": 2020,
    "rephase": 2020,
    "walk": 2020,
    "shrink": 2021,
    "congruence": 2024,
    "sweep": 2024,
    "factor": 2024,
}
# The families of real instances that had no part in choosing any hack.
HELD_BACK = {
    *("adder-multiplier", "bit-vector-countbits", "bmc-liveness", "crypto-gss", "edge-matching"),
    *("factoring-prime-test", "factoring-purdom", "quasigroup", "subgraph-isomorphism-si2"),
    "termination-aprove",
}
PEER_ARGUMENTS = {"glucose": "-model BENCHNAME", "kissat": "-q BENCHNAME"}
FLAGSHIPS = ("modern", "champion")


def stacks() -> dict[str, str]:
    """For each step, the solver that has it and all before it."""
    names = list(STEPS)
    spellings = ["+".join(names[:count]) for count in range(1, len(names))]
    return dict(zip(names, [*spellings, "modern"], strict=True))


def bench(lab: Lab, asked: argparse.Namespace) -> Outcome:
    peers = {
        name: f"{shlex.quote(str(program.resolve()))} {arguments}"
        for name, arguments in PEER_ARGUMENTS.items()
        if (program := getattr(asked, name))
    }
    installed = [name for name in PEER_ARGUMENTS if name not in peers and shutil.which(name)]
    ours = FLAGSHIPS if asked.flagships else stacks().values()
    solvers = [*ours, *peers, *installed]
    request = Request(solvers, suites=[asked.suite], external=peers, seed=asked.seed)
    request = replace(
        request, scrambles=asked.scrambles, timeout=asked.timeout, proofs=asked.proofs
    )
    with lab.experiment(lab.plan(request)) as experiment:
        for event in experiment:
            if isinstance(event, events.RunEnded):
                print(f"\r{event.done} runs done", end="", file=sys.stderr)
            elif isinstance(event, events.Finished):
                print(file=sys.stderr)
                return event.outcome
    raise AssertionError("a bench ends with the event Finished")


class Scores:
    """Speed-ups as ratios of geometric means. An unsolved run counts as twice the time limit."""

    def __init__(self, outcome: Outcome, timeout: float) -> None:
        self.times: dict[tuple[str, bool], list[float]] = defaultdict(list)
        self.solved: dict[str, list[bool]] = defaultdict(list)
        for run in outcome.runs:
            seconds = max(run.cpu, 0.01) if run.solved else 2 * timeout
            self.times[run.solver, run.family in HELD_BACK].append(seconds)
            self.solved[run.solver].append(run.solved)

    def speedup(self, solver: str, against: str, parts: tuple[bool, ...] = (False, True)) -> str:
        own, other = (
            [time for part in parts for time in self.times[name, part]]
            for name in (solver, against)
        )
        return f"{geometric_mean(other) / geometric_mean(own):.2f}×" if own and other else ""

    def cells(self, solver: str) -> list[str]:
        parts = [(False, True), (False,), (True,)]
        solved = f"{sum(self.solved[solver])} of {len(self.solved[solver])}"
        return [*(self.speedup(solver, "base", part) for part in parts), solved]


def table(lab: Lab, scores: Scores) -> str:
    against_base = ["All", "Chosen on", "Held back", "Solved"]
    rows = [["Year", "Solver", "Idea", "Size", "This step", *against_base], ["---"] * 9]
    rows.append(["2010", "`base`", "MiniSat 2.2.0", "", "", *scores.cells("base")])
    before = "base"
    for name, stack in stacks().items():
        if stack in scores.solved and before in scores.solved:
            patched = lab.hacks.patched(name)
            facts = [str(STEPS[name]), f"+ `{name}`", patched.header.title, str(patched.size)]
            rows.append([*facts, scores.speedup(stack, before), *scores.cells(stack)])
        before = stack
    for name in (name for name in FLAGSHIPS if name in scores.solved):
        rows.append(["", f"`{name}`", "", str(lab.hacks.patched(name).size), ""])
        rows[-1] += scores.cells(name)
    for name in sorted(PEER_ARGUMENTS.keys() & scores.solved.keys()):
        rows.append(["", name.title(), "", "", "", *scores.cells(name)])
    return "".join(f"| {' | '.join(row)} |\n" for row in rows)


def write_plot(outcome: Outcome, path: Path) -> None:
    """The steps between the base and `modern` are the grey lines."""
    colours = dict(zip(["base", *FLAGSHIPS, *PEER_ARGUMENTS], [INK, *COLOURS], strict=False))
    with styled():
        figure = panels([lambda axes: None])
        axes = figure.axes[0]
        for name, times in cactus(outcome).items():
            counts = range(1, len(times) + 1)
            if name in colours:
                axes.plot(counts, times, color=colours[name], label=name, linewidth=1.8, zorder=3)
            else:
                axes.plot(counts, times, color="0.75", linewidth=0.6)
        axes.set(xlabel="runs solved", ylabel="CPU time of each (s)")
        axes.legend()
        figure.savefig(path, facecolor="white")


def main() -> None:
    parser = argparse.ArgumentParser("python -m measure.story", description=__doc__)
    parser.add_argument("suite", help="a suite's name or file, a folder or a glob")
    parser.add_argument("--scrambles", type=int, default=3)
    parser.add_argument("--timeout", type=float, default=15)
    parser.add_argument("--seed", type=int, default=1)
    parser.add_argument("--no-proofs", dest="proofs", action="store_false")
    parser.add_argument("--flagships", action="store_true", help="champion in place of the steps")
    parser.add_argument("--glucose", type=Path, help="the Glucose program, unless it is on PATH")
    parser.add_argument("--kissat", type=Path, help="the Kissat program, unless it is on PATH")
    parser.add_argument("--lab", type=Path, default=Path.cwd(), help="where the runs are stored")
    parser.add_argument("--out", type=Path, default=Path(), help="for story-table.md and story.svg")
    asked = parser.parse_args()
    try:
        lab = Lab(asked.lab)
        outcome = bench(lab, asked)
        text = table(lab, Scores(outcome, asked.timeout))
    except HacklabError as error:
        sys.exit(str(error))
    asked.out.mkdir(parents=True, exist_ok=True)
    (asked.out / "story-table.md").write_text(text, encoding="utf-8")
    write_plot(outcome, asked.out / "story.svg")
    print(text, outcome, sep="\n")


if __name__ == "__main__":
    main()
