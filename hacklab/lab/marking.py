"""Marks a class: checks every hand-in, and benches those that pass."""

import shlex
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from pathlib import Path
from threading import Event
from typing import Any

from hacklab.check.findings import Check, Progress
from hacklab.check.last_check import last_check
from hacklab.check.whole_class import check_all
from hacklab.common.errors import HackError
from hacklab.hacks.spelling import BASE
from hacklab.lab.bench.experiment import Experiment
from hacklab.lab.bench.plan import Plan, make_plan
from hacklab.lab.context import Context
from hacklab.lab.request import Request
from hacklab.results.outcome import Outcome
from hacklab.results.reports.writing import report_form, write_report


@dataclass(frozen=True)
class Marks:
    checks: list[Check]
    """One for each hand-in. A hack that the bench found wrong has failed its check."""
    outcome: Outcome

    def to_json(self) -> dict[str, Any]:
        summary = [dict(vars(line)) for line in self.outcome.summary]
        return {**checks_json(self.checks), "summary": summary}


def checks_json(checks: Sequence[Check]) -> dict[str, Any]:
    return {"ok": all(each.ok for each in checks), "checks": [each.to_json() for each in checks]}


def mark(
    context: Context,
    request: Request,
    report: Path | None,
    progress: Progress | None,
    cancel: Event | None,
    watch: Callable[[Experiment], Outcome],
) -> Marks:
    def plan_for(solvers: Sequence[str]) -> Plan:
        asked = replace(request, solvers=solvers or [BASE])
        return make_plan(asked, context.settings.bench, context.resolver(request.external))

    if report:  # Whatever is wrong with the report or the bench should show before the waiting.
        report_form(report)
    plan_for([])
    secret = request.secret_seed
    checks = check_all(
        context, request.solvers, request.track, progress, cancel, secret_seed=secret
    )
    plan = plan_for([each.name for each in checks if each.ok])
    failed = {
        each.name: HackError(f"{each.state}: {each.reason}") for each in checks if not each.ok
    }
    plan = replace(
        plan,
        absent={**plan.absent, **failed},
        students=tuple(line for each in checks if (line := each.line)),
        marked_by=_command(request, report),
    )
    outcome = watch(Experiment(plan, context))
    if report:
        write_report(outcome, report)
    wrong = {line.solver for line in outcome.summary if line.wrong}
    return Marks(
        [_failed(context, each) if each.name in wrong else each for each in checks], outcome
    )


def _failed(context: Context, check: Check) -> Check:
    now = last_check(context, check.name) or check
    return replace(check, findings=(*now.faults, *check.findings))


def _command(request: Request, report: Path | None) -> str:
    words = ["hacklab", "check", *request.solvers, *request.options()]
    return shlex.join([*words, "--report", report.name if report else "class.html"])
