"""Whether a hack makes the same search compiled and interpreted, and if not, where they part."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import replace

from hacklab.check.examination import Examination
from hacklab.check.findings import Kind, Severity
from hacklab.check.trial import Line, Mode, Result, Runner, Trial
from hacklab.results.display.numbers import count

# The interpreter is about a hundred times slower, so its work is rationed: see `_work`.
WORK_FOR_ANY_HACK = 40_000
WORK_FOR_LATE_LINES = 150_000
RUNS_PER_LINE = 3
OPENINGS = (250, 1000, 4000)
"""Conflicts after which the hard runs are cut short, so that the interpreter can follow them."""
PROBES = 6


def to_interpret(exam: Examination, checked: Sequence[Result], runner: Runner) -> list[Result]:
    """Runs of the checked build for the interpreter to repeat, chosen to reach the hack's lines."""
    finished = [each for each in checked if each.signature]
    hard = [each for each in finished if each.conflicts > OPENINGS[1]]
    openings = _opened(hard[-2:], OPENINGS[:1], runner)
    spread = [each for each in finished if each.conflicts <= OPENINGS[0]][::7]
    chosen = [*openings, *_within(WORK_FOR_ANY_HACK - sum(map(_work, openings)), spread)]
    wanted = {line for each in finished for line in each.reached}
    missing = wanted.difference(*(each.reached for each in finished if each not in hard))
    longer = _opened([each for each in hard if each.reached & missing], OPENINGS, runner)
    return [*chosen, *_covering([*finished, *longer], chosen, exam.conflicts or 0)]


def _opened(runs: Sequence[Result], budgets: Sequence[int], runner: Runner) -> list[Result]:
    trials = [
        replace(each.trial, conflicts=budget)
        for each in runs
        for budget in budgets
        if budget < each.conflicts
    ]
    return [each for each in runner.run(trials) if each.signature]


def _within(work: int, runs: Sequence[Result]) -> list[Result]:
    kept = []
    for each in runs:
        if _work(each) <= work:
            work -= _work(each)
            kept.append(each)
    return kept


def _covering(runs: Sequence[Result], chosen: Sequence[Result], extra: int) -> list[Result]:
    """The cheapest further runs that reach each line: several, while they cost little."""
    times = Counter(line for each in chosen for line in each.reached)
    keys, added, spent = {each.trial.key for each in chosen}, [], 0
    for each in sorted(runs, key=_work):
        spent_after = spent + _work(each)
        is_cheap = spent_after <= WORK_FOR_ANY_HACK // 2
        enough = RUNS_PER_LINE if is_cheap else 1
        if spent_after > WORK_FOR_LATE_LINES + extra or each.trial.key in keys:
            continue
        if any(times[line] < enough for line in each.reached):
            times.update(each.reached)
            keys.add(each.trial.key)
            added.append(each)
            spent = spent_after
    return added


def _work(run: Result) -> int:
    """Roughly in steps of propagation. Preprocessing costs many for each clause."""
    counters = dict(run.signature or ())
    preprocesses = run.trial.options.get("pre") != "false"
    setting_up = 100 + len(run.trial.clauses) * (12 if preprocesses else 2)
    return setting_up + counters.get("propagations", 0) + 2 * counters.get("conflict_literals", 0)


def note_agreement(
    exam: Examination, references: Sequence[Result], interpreted: Sequence[Result]
) -> None:
    """Only runs that reached a line say anything about it."""
    followed = {each.trial.key for each in interpreted if each.signature}
    compared = [each for each in references if each.trial.key in followed]
    if not (missed := exam.lines.unreached(compared)) and compared:
        exam.passed.append("Compiled and interpreted, it makes the same search.")
    else:
        message = (
            f"The compiled and the interpreted solver agree on {count(len(compared), 'run')}. "
        )
        message += f"That says nothing about {count(len(missed), 'line')}, which those runs did "
        exam.note(Kind.UNCHECKED, Severity.NOTE, f"{message}not reach.", missed)


def note_parting(
    exam: Examination, differing: Sequence[Result], checked: Runner, other: Runner
) -> None:
    """`differing` are the runs in which `other` made another search than the checked build."""
    trial = min(differing, key=lambda each: (bool(each.trial.questions), _work(each))).trial
    ours, theirs = _parting(trial, checked, other)
    conflict = min(ours.trial.conflicts, ours.conflicts + 1, theirs.conflicts + 1)
    if other.mode is Mode.INTERPRETED:
        message = "Compiled and interpreted, it makes different searches."
        advice = "Look for a value that is too large or too precise for its field (i8, i32, f32)."
        one_sided: frozenset[Line] = ours.reached ^ theirs.reached
    else:
        message = "The normal build makes another search than the build with checks."
        advice, one_sided = "Look for code that depends on CHECKED.", frozenset()
    message += f" On a formula of {count(len(trial.clauses), 'clause')} they part at conflict "
    message += f"{conflict:,}. {advice}"
    first, ran = exam.lines.own(one_sided), exam.lines.own(ours.reached | theirs.reached)
    if first:
        message += "\nThese lines had run by then, and those listed first in only one of the two:"
    elif ran:
        message += "\nThese lines had run by then:"
    exam.note(Kind.MODES, Severity.WARNING, message, dict.fromkeys([*first, *ran]))


def _parting(trial: Trial, first: Runner, second: Runner) -> tuple[Result, Result]:
    """The two runs with the smallest budget of conflicts at which they differ."""
    (found,) = zip(first.run([trial]), second.run([trial]), strict=True)
    agree, differ = 0, min(trial.conflicts, 1 + max(each.conflicts for each in found))
    while differ - agree > 1:
        step = -(-(differ - agree) // PROBES)
        trials = [replace(trial, conflicts=n) for n in range(agree + step, differ, step)]
        for pair in zip(first.run(trials), second.run(trials), strict=True):
            if pair[0].signature != pair[1].signature:
                found, differ = pair, pair[0].trial.conflicts
                break
            agree = pair[0].trial.conflicts
    return found
