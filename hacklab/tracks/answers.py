"""Reads the answer out of a solver's output, as a rule set says it must be written."""

from collections.abc import Mapping

import numpy as np

from hacklab.common.words import Answer, Verdict
from hacklab.formats.solver_output import Output
from hacklab.tracks.judgement import Judgement
from hacklab.tracks.rules.rules import Rules
from hacklab.verifiers.model import repeated_literal

ANSWERS = {"SATISFIABLE": Answer.SAT, "UNSATISFIABLE": Answer.UNSAT, "UNKNOWN": Answer.UNKNOWN}


def claim(
    output: Output, rules: Rules, exit_code: int | None, answers: Mapping[str, Answer] = ANSWERS
) -> Judgement:
    """The answer, as `unverified`, if there is one that the rules accept."""
    answer, silence = _stated(output, answers)
    if rules.exit_codes is not None and exit_code is not None:
        if exit_code not in rules.exit_codes:
            reason = f"exit code {exit_code} means an internal error under {rules.name}"
            return Judgement(Answer.UNKNOWN, Verdict.UNKNOWN, reason)
        if (meant := rules.exit_codes[exit_code]) is not answer:
            said = silence or f"it answered {answer}"
            reason = f"{said}, yet exit code {exit_code} means {meant} under {rules.name}"
            return Judgement(answer, Verdict.WRONG, reason)
    if answer is Answer.UNKNOWN:
        return Judgement(answer, Verdict.UNKNOWN, silence)
    return Judgement(answer, Verdict.UNVERIFIED)


def values_fault(output: Output, rules: Rules) -> str | None:
    """What the rules find amiss with the form of the `v` lines."""
    values = output.values
    if values is None:
        return "there is no `v` line"
    if output.bad_value:
        return f"a `v` line holds {output.bad_value}, which is no literal"
    if not values.size or values[-1] != 0:
        return "the `v` lines do not end in 0"
    if np.count_nonzero(values) != values.size - 1:
        return "the `v` lines go on after a 0"
    if rules.needs_line_end and not output.line_ended:
        return "the last `v` line has no line end, so it counts as interrupted"
    if rules.longest_line and output.longest_values_line > rules.longest_line:
        return f"a `v` line is longer than the {rules.longest_line} characters of {rules.name}"
    if not rules.allows_repeats and (literal := repeated_literal(values)):
        return f"the `v` lines repeat {literal}, which {rules.name} forbids"
    return None


def _stated(output: Output, answers: Mapping[str, Answer]) -> tuple[Answer, str]:
    """The answer on the `s` line, and the reason if it is UNKNOWN."""
    if not output.statuses:
        return Answer.UNKNOWN, "there is no `s` line"
    if len(output.statuses) > 1:
        return Answer.UNKNOWN, "there is more than one `s` line"
    status = output.statuses[0]
    if status not in answers:
        return Answer.UNKNOWN, f"the `s` line says {status!r}, which is no answer"
    answer = answers[status]
    return answer, "it answered UNKNOWN" if answer is Answer.UNKNOWN else ""
