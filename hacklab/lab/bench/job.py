"""What happens in a slot, on this machine or another: a solver is run, and then judged."""

import os
from collections.abc import Callable
from dataclasses import asdict, dataclass, replace
from pathlib import Path

from hacklab.common.scratch import scratch
from hacklab.common.words import Verdict
from hacklab.lab.bench.plan import ScrambledInstance
from hacklab.lab.bench.resources import Resources
from hacklab.results.records import Host
from hacklab.results.run import DISK_LIMIT, UNDECIDED_CHECK, Conditions, Run
from hacklab.running import machine
from hacklab.running.executor import Parcel, Slot
from hacklab.running.limits import Limits
from hacklab.running.process import Ending, Execution, execute
from hacklab.solvers.solver import Solver
from hacklab.suites.scramble.scrambles import scrambled
from hacklab.suites.secret import nameless
from hacklab.tracks.command import command_for
from hacklab.tracks.judgement import Attempt, Judgement, ProofDuty
from hacklab.tracks.rules.rules import Call
from hacklab.tracks.track import Track, track_named


@dataclass(frozen=True)
class Done:
    number: int
    host: Host
    runs: tuple[Run, ...]


@dataclass(frozen=True)
class Job:
    """Runs of one formula, back to back. Each of `solvers` gives a solver for the slot."""

    number: int
    formula: ScrambledInstance
    file: Parcel
    solvers: tuple[Callable[[Slot], Solver], ...]
    conditions: Conditions
    resources: Resources
    hidden: tuple[Path, ...]

    def __call__(self, slot: Slot) -> Done:
        # Every build comes first, so that none lies between the runs of a pair.
        solvers = [ready(slot) for ready in self.solvers]
        instance = replace(self.formula.instance, path=slot.path(self.file))
        host = this_host()
        with nameless(scrambled(instance, self.formula.scramble)) as file:
            runs = tuple(self._run(solver, file, slot, host) for solver in solvers)
        return Done(self.number, host, runs)

    def _run(self, solver: Solver, file: Path, slot: Slot, host: Host) -> Run:
        formula, conditions = self.formula, self.conditions
        track = track_named(conditions.track)
        rules = track.rules(conditions.rules)
        with scratch() as folder:
            call = self._call(solver, file, folder)
            command = replace(command_for(solver, track, rules, call), hidden=self.hidden)
            execution = execute(
                command,
                replace(_limits(conditions), disk_mb=self.resources.disk_limit(conditions)),
                folder,
                cores=slot.cores,
                grace=rules.grace,
                cancel=slot.cancel,
            )
            load = os.getloadavg()[0]
            duty = _duty(solver, conditions.proofs)
            attempt = Attempt(call, rules, duty, solver.dialect, formula.instance.status)
            found = self._judge(track, attempt, execution, slot)
        return Run(
            key=formula.key(solver.id, conditions, host.id),
            solver=solver.name,
            instance=formula.instance.name,
            category=formula.instance.category,
            family=formula.instance.family,
            answer=found.answer,
            verdict=found.verdict,
            reason=found.reason,
            definitive=found.definitive and not _lacks_certificate(found, solver, track, duty),
            cpu=execution.cpu,
            wall=execution.wall,
            memory_mb=execution.memory_mb,
            check_time=found.check_time,
            signature=found.signature,
            counters=found.counters,
            objective=found.objective,
            timeline=found.timeline,
            extras={
                **found.extras,
                **_about_cores(solver, found, track),
                **_about_memory(execution),
            },
            tail=execution.tail,
            sharing=slot.sharing,
            load=load,
        )

    def _judge(self, track: Track, attempt: Attempt, execution: Execution, slot: Slot) -> Judgement:
        """A run for which the resources fell short notes them, to be made again with more."""
        resources, found = self.resources, track.read(attempt, execution)
        short_of: dict[str, object] = {}
        if execution.ending is Ending.DISK_LIMIT:
            short_of[DISK_LIMIT] = resources.disk_limit(self.conditions)
        if found.needs_check:
            memory_mb = resources.checker.memory_mb or slot.memory_mb
            checker = replace(resources.checker, memory_mb=memory_mb)
            # On the slot's own cores, so that the check disturbs no run that is being timed.
            found = track.check(attempt, found, checker, cores=slot.cores, cancel=slot.cancel)
            if found.verdict not in (Verdict.VERIFIED, Verdict.WRONG):
                short_of[UNDECIDED_CHECK] = resources.for_check(self.conditions)
        return replace(found, extras={**found.extras, **short_of})

    def _call(self, solver: Solver, file: Path, folder: Path) -> Call:
        conditions = self.conditions
        return Call(
            instance=file,
            folder=folder,
            timeout=conditions.timeout,
            memory_mb=conditions.memory_mb,
            cores=conditions.cores,
            seed=self.formula.seed,
            proof=conditions.proofs,
            solver_folder=solver.directory,
        )


def this_host() -> Host:
    facts = asdict(machine.host())
    return Host(facts.pop("id"), facts)


def _about_cores(solver: Solver, found: Judgement, track: Track) -> dict[str, object]:
    """An external solver is offered all the run's cores, and hacklab cannot tell what it takes."""
    if not track.traits.many_cores or solver.kind == "external":
        return {}
    winners = dict(enumerate(solver.seats, 1))
    winner = winners.get(int(found.counters.get("winner", 0)))
    return {"cores": len(solver.seats) or 1} | ({"winner": winner} if winner else {})


def _about_memory(execution: Execution) -> dict[str, object]:
    return {} if execution.memory_exact else {"memory_is_lower_bound": True}


def _limits(conditions: Conditions) -> Limits:
    assert conditions.memory_mb is not None
    by_clock = Limits.by_wall if conditions.wall_clock else Limits.by_cpu
    return by_clock(conditions.timeout, conditions.memory_mb, conditions.cores)


def _duty(solver: Solver, proofs: bool) -> ProofDuty:
    if not proofs:
        return ProofDuty.OFF
    must = solver.kind != "external" and solver.writes_proofs
    return ProofDuty.REQUIRED if must else ProofDuty.OPTIONAL


def _lacks_certificate(found: Judgement, solver: Solver, track: Track, duty: ProofDuty) -> bool:
    """Such an answer does not count: a hack could win by writing what no checker can finish."""
    is_asked = duty is ProofDuty.REQUIRED or (solver.kind != "external" and not track.takes_proofs)
    is_owed = is_asked and track.traits.certified and found.certifiable
    return is_owed and found.verdict is Verdict.UNVERIFIED
