"""What a pseudo-Boolean solver's output shows by itself, before any proof is looked at."""

from bisect import bisect_left
from dataclasses import replace
from operator import attrgetter

from hacklab.common.long_integers import figure
from hacklab.common.words import Answer, Verdict
from hacklab.formats.pb_output import PbOutput, objective_lines, read_pb_output
from hacklab.formats.pb_problem import PbProblem
from hacklab.formats.solver_output import Output
from hacklab.running.process import Execution
from hacklab.tracks.answers import ANSWERS, claim
from hacklab.tracks.judgement import Judgement
from hacklab.tracks.rules.rules import Rules
from hacklab.verifiers.pb_model import valued

MOST_POINTS = 200

_ANSWERS = ANSWERS | {"OPTIMUM FOUND": Answer.OPTIMUM, "UNSUPPORTED": Answer.UNSUPPORTED}


def pb_claim(problem: PbProblem, output: Output, rules: Rules, interrupted: bool) -> Judgement:
    """UNSAT and OPTIMUM come back `unverified`. An `interrupted` model may stop anywhere."""
    printed = read_pb_output(output.path) if output.path else PbOutput()
    found = claim(output, rules, None, _ANSWERS)
    if found.answer is Answer.UNSUPPORTED:
        found = Judgement(found.answer, Verdict.UNKNOWN, "it answered UNSUPPORTED")
    elif found.answer is Answer.OPTIMUM and not problem.optimises:
        found = _unknown("it answered OPTIMUM, but the instance has no objective")
    elif found.answer in (Answer.SAT, Answer.OPTIMUM):
        found = _judge_model(problem, found.answer, printed, output.line_ended, interrupted)
    extras = {"maximise": problem.maximise or problem.negated, "d": printed.facts}
    return replace(found, extras={key: value for key, value in extras.items() if value})


def timeline(execution: Execution, cost: int | None) -> tuple[tuple[float, int], ...]:
    """When each better `o` line came. It ends at `cost`, that of the checked model, if any."""
    points: list[tuple[float, int]] = []
    answered = execution.wall
    for offset, value in objective_lines(execution.output):
        if value is None:
            answered = _arrival(execution, offset)
        elif (not points or value < points[-1][1]) and (cost is None or value >= cost):
            points.append((_arrival(execution, offset), value))
    if cost is not None and (not points or points[-1][1] != cost):
        points.append((max([answered, *(time for time, _ in points[-1:])]), cost))
    last, kept = len(points) - 1, min(len(points), MOST_POINTS)
    return tuple(points[step * last // max(kept - 1, 1)] for step in range(kept))


def _arrival(execution: Execution, offset: int) -> float:
    place = bisect_left(execution.arrivals, offset, key=attrgetter("offset"))
    return execution.arrivals[place].wall if place < len(execution.arrivals) else execution.wall


def _judge_model(
    problem: PbProblem, answer: Answer, printed: PbOutput, line_ended: bool, interrupted: bool
) -> Judgement:
    if not line_ended:
        return _unknown(f"it answered {answer}, but the last `v` line has no line end")
    if printed.values is None and problem.names:
        return _unknown(f"it answered {answer}, but there is no `v` line")
    values = printed.values or {}
    if printed.both_ways:
        reason = f"the model sets {printed.both_ways[:40]!r} both ways"
        return Judgement(answer, Verdict.WRONG, reason)
    fault, missing, cost = valued(problem, values)
    if missing and (interrupted or not fault or _misspelt(problem, values)):
        return _unknown(f"it answered {answer}, but gives no value to {missing[:40]!r}")
    if fault:
        return Judgement(answer, Verdict.WRONG, fault)
    if cost is None:
        return Judgement(answer, Verdict.VERIFIED, "the model satisfies every constraint")
    value = -cost if problem.maximise else cost
    reason = f"the model holds, with value {figure(-cost if problem.negated else value)}"
    if printed.last_objective not in (None, value):
        reason += f" (but the last `o` line says {figure(printed.last_objective or 0)})"
    if answer is Answer.SAT:
        return Judgement(answer, Verdict.VERIFIED, reason, cost, definitive=False)
    return Judgement(answer, Verdict.UNVERIFIED, reason, cost)


def _misspelt(problem: PbProblem, values: dict[str, bool]) -> bool:
    """Words such as `~x1` or `3` make a model malformed, which is not the same as false."""
    return not values.keys() <= set(problem.names)


def _unknown(reason: str) -> Judgement:
    return Judgement(Answer.UNKNOWN, Verdict.UNKNOWN, reason)
