"""Finds the reasons to distrust a comparison, each with what to do about it."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import numpy as np

from hacklab.common.words import Conclusion, Verdict
from hacklab.results.analysis.caution import Caution, Concern
from hacklab.results.analysis.comparison import Comparison
from hacklab.results.analysis.grid import FLOOR, SHORT_SECONDS, Flags, Grid
from hacklab.results.analysis.inference import fewest_units
from hacklab.results.analysis.pairing import Pairing
from hacklab.results.analysis.ranking import common_columns, contenders
from hacklab.results.display.numbers import count, listing
from hacklab.results.records import Bench, Host
from hacklab.results.run import DISK_LIMIT, Run

WAITING = 1.3  # Wall time over CPU time, beyond which a run was kept from its core.
OVERLOAD = 1.5  # Load average over cores.
NEARLY_ALL = 0.8
MANY_TRIES = 3


@dataclass(frozen=True)
class Background:
    """What the store knows about the runs, beyond the runs themselves."""

    hosts: Sequence[Host] = ()
    reused: frozenset[int] = frozenset()  # Ids of runs from earlier benches.
    tried_before: int = 0  # Other solvers and revisions that earlier benches ran on this suite.
    wrong: Sequence[Run] = ()  # These solvers' wrong runs, in any bench.


def cautions(
    grid: Grid,
    bench: Bench,
    comparisons: Sequence[Comparison],
    background: Background,
    left_out: Sequence[Run],
) -> list[Caution]:
    found = [*_about_the_choice(grid, bench, background, left_out)]
    if grid.runs:
        found += [*_about_timing(grid, background), *_about_verdicts(grid)]
        found += _about_conclusions(grid, bench, comparisons, background)
    return sorted(found, key=lambda caution: list(Concern).index(caution.kind))


def _about_timing(grid: Grid, background: Background) -> Iterator[Caution]:
    short = (~grid.present | grid.short).all(axis=0)
    if short.mean() > 0.5:
        yield Caution(
            Concern.SHORT,
            f"{short.mean():.0%} of the runs are too short to time: "
            f"every solver took under {SHORT_SECONDS:g} s.",
            "Choose a suite with harder instances.",
        )
    if (share := _busy_share(grid, background.hosts)) > 0.25:
        fewer = ", or lower --jobs" if max(run.sharing for run in grid.runs) > 1 else ""
        yield Caution(
            Concern.BUSY,
            f"The machine was busy during {share:.0%} of the timed runs.",
            f"Close other programs{fewer}, and repeat with --fresh.",
        )


def _busy_share(grid: Grid, hosts: Sequence[Host]) -> float:
    timed = grid.present & (grid.cpu >= SHORT_SECONDS)
    if not timed.any():
        return 0.0
    cores = {host.id: n for host in hosts if isinstance(n := host.facts.get("cores"), int)}
    loaded = np.array([run.load > OVERLOAD * cores.get(run.key.host, np.inf) for run in grid.runs])
    waited = grid.wall > WAITING * grid.cpu + FLOOR
    return float((waited[timed] | loaded[grid.index[timed]]).mean())


def _about_verdicts(grid: Grid) -> Iterator[Caution]:
    if (share := grid.having(Verdict.TIMEOUT).sum() / len(grid.runs)) >= NEARLY_ALL:
        yield Caution(
            Concern.TIMEOUTS,
            f"{share:.0%} of the runs timed out, and two timeouts are a tie.",
            f"Raise --timeout above {grid.conditions.timeout:g}, or choose an easier suite.",
        )
    if (crashes := grid.having(Verdict.CRASH)).any():
        first = grid.runs[grid.index[crashes][0]]
        yield Caution(
            Concern.CRASHES,
            f"{_solvers_with(grid, crashes)} crashed in {count(int(crashes.sum()), 'run')}, "
            f"first on {_with_reason(first)}",
            "A crash counts as unsolved, so fix it before you trust the figures.",
        )
    unknown = (grid.runs[index] for index in grid.index[grid.having(Verdict.UNKNOWN)].tolist())
    if capped := [run for run in unknown if DISK_LIMIT in run.extras]:
        yield Caution(
            Concern.DISK,
            f"{count(len(capped), 'run')} of {listing(sorted({run.solver for run in capped}))} "
            f"wrote more than the disk limit of {capped[0].extras[DISK_LIMIT]:,} MB.",
            "These count as unsolved. Raise `disk:` in hacklab.yaml and bench again.",
        )
    unchecked = grid.having(Verdict.UNVERIFIED)
    if (lacking := unchecked & ~grid.answered).any():
        first = grid.runs[grid.index[lacking][0]]
        yield Caution(
            Concern.UNCHECKED,
            f"{_solvers_with(grid, lacking)} gave {count(int(lacking.sum()), 'answer')} whose "
            f"{grid.traits.certificate} could not be checked, first on {_with_reason(first)}",
            "These count as unsolved. If the checker ran out of time or memory, raise its "
            "limits in hacklab.yaml (`checker: {timeout: S, memory: MB}`) and bench again.",
        )
    if (counted := unchecked & grid.answered).any():
        yield Caution(
            Concern.UNCHECKED,
            f"{_solvers_with(grid, counted)} gave {count(int(counted.sum()), 'answer')} "
            "that could not be checked.",
            _about_unchecked(grid),
        )


def _with_reason(run: Run) -> str:
    return f"{run.instance}: {run.reason.rstrip('.')}." if run.reason else f"{run.instance}."


def _about_unchecked(grid: Grid) -> str:
    if grid.traits.optimises:
        without = f"Without a {grid.traits.certificate}"
        return f"{without}, UNSAT and OPTIMUM stand until some model refutes them."
    if grid.conditions.proofs:
        return "They count as solved, though an unsound solver would give them too."
    return "Leave out --no-proofs: only a proof shows an unsound hack."


def _solvers_with(grid: Grid, runs: Flags) -> str:
    rows = np.flatnonzero(runs.any(axis=1)).tolist()
    return listing([grid.solvers[row].name for row in rows])


def _about_the_choice(
    grid: Grid, bench: Bench, background: Background, left_out: Sequence[Run]
) -> Iterator[Caution]:
    if not bench.finished:
        yield Caution(
            Concern.UNFINISHED,
            "The bench has not finished, so these figures are provisional.",
            "The same command resumes it.",
        )
    if interpreted := [solver.name for solver in grid.solvers if not solver.compiled]:
        yield Caution(
            Concern.INTERPRETED,
            f"{listing(interpreted)} ran interpreted, which says little about compiled speed.",
            "`hacklab doctor` says what compiling needs.",
        )
    if changers := [solver.name for solver in grid.solvers if solver.changes_counters]:
        yield Caution(
            Concern.COUNTERS,
            f"{listing(changers, len(changers))} {'change' if changers[1:] else 'changes'} how "
            "the counters are printed, so no figure here uses them.",
            "Times are measured from outside, and still hold.",
        )
    common = common_columns(grid)
    if bench.finished and not bench.order and grid.present[contenders(grid)][:, ~common].any():
        yield Caution(
            Concern.UNEVEN,
            "The solvers did not all make the same runs on the same host; "
            + (
                f"the ranking counts the {int(common.sum()):,} that they share."
                if common.any()
                else "they share none, so there is no ranking."
            ),
            "Bench them in one command.",
        )
    if reused := [run for run in grid.runs if run.id in background.reused]:
        yield Caution(
            Concern.REUSED,
            f"Reused {count(len({run.id for run in reused}), 'stored run')} of "
            f"{listing(list(dict.fromkeys(run.solver for run in reused)))} from an earlier bench.",
            "Bench with --fresh to make them again.",
        )
    if left_out:
        yield Caution(
            Concern.LEFT_OUT,
            f"Left out {count(len(left_out), 'stored run')} under other rules or limits.",
            f"These are the newest: {grid.conditions.rules}, {grid.conditions.timeout:g} s.",
        )
    unblemished = {grid.solvers[row].id for row in contenders(grid)}
    elsewhere = (run for run in (*background.wrong, *left_out) if run.verdict is Verdict.WRONG)
    if wrong := next((run for run in elsewhere if run.key.solver_id in unblemished), None):
        yield Caution(
            Concern.WRONG_BEFORE,
            f"{wrong.solver} was wrong on {wrong.instance} in another bench.",
            "It has not changed since, so do not trust its times.",
        )


def _about_conclusions(
    grid: Grid, bench: Bench, comparisons: Sequence[Comparison], background: Background
) -> Iterator[Caution]:
    fewest = fewest_units(grid.rivals)
    open_ones = [
        each for each in comparisons if each.on_suite.conclusion is Conclusion.INCONCLUSIVE
    ]
    # With several scrambles, even one instance can show something about this suite.
    open_ones = [each for each in open_ones if each.pairs == each.instances]
    if not bench.order and (few := [each for each in open_ones if 0 < each.units < fewest]):
        several = grid.rivals > 1
        yield Caution(
            Concern.FEW_UNITS,
            f"No result on {count(few[0].units, 'instance')} can be conclusive"
            + (f" when {grid.rivals} solvers are tried." if several else "."),
            f"Use at least {fewest}, or more --scrambles.",
        )
    if contrary := [each.solver for each in comparisons if _par2_disagrees(grid, each)]:
        yield Caution(
            Concern.PAR2_DISAGREES,
            f"For {listing(contrary)}, PAR-2 points the other way.",
            "A few long runs decide PAR-2; look at the instances that only one side solved.",
        )
    faster = any(each.on_suite.conclusion is Conclusion.FASTER for each in comparisons)
    if faster and background.tried_before >= MANY_TRIES:
        yield Caution(
            Concern.TUNED,
            f"{background.tried_before} other solvers or revisions were tried on this suite, "
            "and the best of many tries looks better than it is.",
            "Confirm it on instances that you have not used yet.",
        )


def _par2_disagrees(grid: Grid, comparison: Comparison) -> bool:
    conclusion = comparison.on_suite.conclusion
    if conclusion not in (Conclusion.FASTER, Conclusion.SLOWER):
        return False
    pairing = Pairing.of(grid, grid.row[comparison.solver], grid.row[comparison.against])
    ours, theirs = grid.penalised[[pairing.row, pairing.against]][:, pairing.pairs].sum(axis=1)
    return bool(ours > theirs if conclusion is Conclusion.FASTER else ours < theirs)
