"""The commands that a student is likely to want after a bench."""

import re
import shlex
from dataclasses import replace

from hacklab.common.words import Answer, Conclusion, Verdict
from hacklab.lab.plan import MAIN_TRACK, Plan
from hacklab.lab.request import MOST_SCRAMBLES
from hacklab.results.comparison import Comparison
from hacklab.results.outcome import Outcome
from hacklab.results.run import Run
from hacklab.suites.scramble import scrambled

# Each shipped suite's successor: a larger one, and then its twin of unused instances.
NEXT_SUITE = {"smoke": "quick", "quick": "standard", "standard": "standard-twin"}
LARGER_SUITE = "standard"


def next_steps(plan: Plan, outcome: Outcome) -> list[str]:
    failed = (run for run in outcome.runs if run.verdict in (Verdict.WRONG, Verdict.CRASH))
    own = [run for run in failed if plan.solvers[run.solver].kind != "external"]
    report = _command("report", "--bench", str(outcome.bench.id), "--out", "report.html")
    if len(outcome.comparisons) != 1:
        return [report]
    if own:
        return _replay(plan, next((run for run in own if run.verdict is Verdict.WRONG), own[0]))
    comparison = outcome.comparisons[0]
    steps = _more_runs(plan, comparison)
    if (
        comparison.conclusion is Conclusion.FASTER
        and plan.solvers[comparison.solver].kind == "hack"
    ):
        folder = re.sub(r"[^\w+-]+", "-", comparison.solver).strip("-")
        steps.append(_command("export", comparison.solver, "--out", f"{folder}/"))
    return [*steps, report]


def _more_runs(plan: Plan, comparison: Comparison) -> list[str]:
    asked, more = replace(plan.asked, fresh=False), comparison.more
    if more and more.scrambles:
        return [replace(asked, scrambles=min(more.scrambles, MOST_SCRAMBLES)).command_line]
    if not more and comparison.conclusion is not Conclusion.FASTER:
        return []
    if suite := NEXT_SUITE.get(plan.suite.name):
        suites = [plan.suite.name, suite] if more and plan.suite.name == LARGER_SUITE else [suite]
        return [replace(asked, suites=suites).command_line]
    if more and LARGER_SUITE not in plan.request.suites and plan.track.name == MAIN_TRACK:
        return [replace(asked, suites=[*plan.request.suites, LARGER_SUITE]).command_line]
    return []


def _replay(plan: Plan, run: Run) -> list[str]:
    instance = next(one for one in plan.suite.instances if one.id == run.key.instance_id)
    file = str(scrambled(instance, run.scramble))
    solve = _command("solve", file, "--hack", run.solver)
    if run.answer is not Answer.UNSAT:
        return [solve]
    return [f"{solve} --proof proof.drat", _command("verify", file, "--proof", "proof.drat")]


def _command(*words: str) -> str:
    return shlex.join(["hacklab", *words])
