"""A class's outcome as people read it: with the students' names, not the paths of their files."""

from dataclasses import replace

from hacklab.results.analysis.ranking import in_order
from hacklab.results.display.numbers import one_line, times
from hacklab.results.outcome import Outcome, analyse

LOOK = "Deserves a look"


def with_short_names(outcome: Outcome) -> Outcome:
    """Only for showing: commands and JSON know a hand-in by its path."""
    bench = outcome.bench
    names = {each.solver: each.name for each in bench.students}
    if all(path == name for path, name in names.items()):
        return outcome

    def short(solver: str) -> str:
        """A sweep, or the parallel track, has put options after the path."""
        path, colon, options = solver.rpartition(":")
        return names.get(solver) or (names[path] + colon + options if path in names else solver)

    bench = replace(
        bench,
        solvers=tuple(replace(each, name=short(each.name)) for each in bench.solvers),
        against=short(bench.against),
        absent={short(name): _without_path(why, name) for name, why in bench.absent.items()},
        students=tuple(replace(each, solver=each.name) for each in bench.students),
    )
    runs = [replace(run, solver=short(run.solver)) for run in outcome.distinct_runs]
    renamed = replace(analyse(bench, runs, outcome.background), pooled=outcome.pooled)
    if bench.first_phase is None:
        return renamed
    return replace(  # These two also hold what the first phase showed.
        renamed,
        summary=[replace(each, solver=short(each.solver)) for each in outcome.summary],
        comparisons=[replace(each, solver=short(each.solver)) for each in outcome.comparisons],
    )


def _without_path(reason: str, path: str) -> str:
    return reason.removeprefix(f"{path}: ").removeprefix(f"{path}, ").replace(path, "it")


def remarks(outcome: Outcome) -> list[str]:
    """A line for each student whose source a teacher should read."""
    return [
        one_line(f"{each.name}: {' '.join(each.remarks)}")
        for each in dict.fromkeys(outcome.students.values())
        if each.remarks
    ]


def class_list(outcome: Outcome) -> list[tuple[str, str]]:
    """Each student, with the author, and the result in a few words; for where no table fits."""
    claims = {each.solver: each.on_suite for each in outcome.comparisons}
    results = {}
    for line in in_order(outcome.summary):
        facts = [f"rank {line.rank}" if line.rank else "", f"solved {line.solved} of {line.runs}"]
        if claim := claims.get(line.solver):
            facts += [times(claim.speedup) if claim.speedup else "", claim.conclusion]
        results[line.solver] = ", ".join(filter(None, facts))
    results |= {name: f"never ran: {why}" for name, why in outcome.bench.absent.items()}
    return [
        (
            one_line(f"{name} ({student.author})" if student.author else name),
            one_line(result + f". {LOOK}." * bool(student.remarks)),
        )
        for name, result in results.items()
        if (student := outcome.students.get(name))
    ]
