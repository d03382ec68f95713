"""What a bench on several cores showed about them: who had how many, who won, what was shared."""

from collections import Counter
from collections.abc import Sequence

from hacklab.results.display.numbers import count, one_line
from hacklab.results.outcome import Outcome
from hacklab.results.run import Run


def summary(outcome: Outcome) -> list[str]:
    """Nothing on another track."""
    if not outcome.traits.many_cores:
        return []
    runs = {
        solver.name: [run for run in outcome.runs if run.key.solver_id == solver.id]
        for solver in outcome.bench.solvers
    }
    cores = (f"{name} {_cores(own)}" for name, own in runs.items() if own)
    lines = [f"Times are wall-clock. Cores used: {', '.join(cores)}."]
    for name, own in runs.items():
        if counted := [run for run in own if "shared_clauses" in run.counters]:
            lines.append(f"{name} {_sharing(counted)}.{_winners(counted)}{_losses(counted)}")
    return list(map(one_line, lines))


def _cores(runs: Sequence[Run]) -> str:
    own = runs[0].extras.get("cores")
    return str(own) if own else f"up to {runs[0].key.conditions.cores}"


def _sharing(runs: Sequence[Run]) -> str:
    shared = int(sum(run.counters["shared_clauses"] for run in runs))
    return f"shared {count(shared, 'clause')} in {count(len(runs), 'run')}"


def _winners(runs: Sequence[Run]) -> str:
    wins = Counter(run.extras.get("winner", "PRS alone") for run in runs if run.solved)
    listed = ", ".join(f"{member} {number:,}" for member, number in wins.most_common())
    return f" Wins: {listed}." if wins else ""


def _losses(runs: Sequence[Run]) -> str:
    hit = sum(bool(run.counters.get("lost_members")) for run in runs)
    return f" In {count(hit, 'run')} a member crashed or ran out of memory." if hit else ""
