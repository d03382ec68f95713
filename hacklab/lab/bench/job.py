"""What happens in a slot, on this machine or another: a solver is run, and then judged."""

import os
from collections.abc import Callable
from dataclasses import asdict, dataclass, replace
from pathlib import Path

from hacklab.checking.proof import ProofChecker
from hacklab.common.scratch import scratch
from hacklab.lab.plan import PARALLEL_TRACK, Cell
from hacklab.results.records import Host
from hacklab.results.run import Conditions, Run
from hacklab.running import machine
from hacklab.running.executor import Parcel, Slot
from hacklab.running.limits import Limits
from hacklab.running.process import Command, Execution, execute
from hacklab.solvers.solver import Solver
from hacklab.suites.scramble import scrambled
from hacklab.tracks.judgement import Attempt, Judgement, ProofDuty
from hacklab.tracks.rules.rules import Call, Rules
from hacklab.tracks.track import Track, track_named


@dataclass(frozen=True)
class Done:
    number: int
    host: Host
    runs: tuple[Run, ...]


@dataclass(frozen=True)
class Job:
    """Runs of one cell, back to back. Each of `solvers` gives a solver that works in the slot."""

    number: int
    cell: Cell
    file: Parcel
    solvers: tuple[Callable[[Slot], Solver], ...]
    conditions: Conditions
    checker: ProofChecker
    hidden: tuple[Path, ...]

    def __call__(self, slot: Slot) -> Done:
        # Every build comes first, so that none lies between the runs of a pair.
        solvers = [ready(slot) for ready in self.solvers]
        instance = replace(self.cell.instance, path=slot.path(self.file))
        file, host = scrambled(instance, self.cell.scramble), this_host()
        runs = tuple(self._run(solver, file, slot, host) for solver in solvers)
        return Done(self.number, host, runs)

    def _run(self, solver: Solver, file: Path, slot: Slot, host: Host) -> Run:
        cell, conditions = self.cell, self.conditions
        track = track_named(conditions.track)
        rules = track.rules(conditions.rules)
        with scratch() as folder:
            call = self._call(solver, file, folder)
            command = replace(command_for(solver, track, rules, call), hidden=self.hidden)
            execution = execute(
                command,
                _limits(conditions),
                folder,
                cores=slot.cores,
                grace=rules.grace,
                cancel=slot.cancel,
            )
            load = os.getloadavg()[0]
            duty = _duty(solver, conditions.proofs)
            attempt = Attempt(call, rules, duty, solver.dialect, cell.instance.status)
            # On the slot's own cores, so that the check disturbs no run that is being timed.
            found = track.judge(
                attempt, execution, self.checker, cores=slot.cores, cancel=slot.cancel
            )
        return Run(
            key=cell.key(solver.id, conditions, host.id),
            solver=solver.name,
            instance=cell.instance.name,
            category=cell.instance.category,
            family=cell.instance.family,
            answer=found.answer,
            verdict=found.verdict,
            reason=found.reason,
            definitive=found.definitive,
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

    def _call(self, solver: Solver, file: Path, folder: Path) -> Call:
        conditions = self.conditions
        return Call(
            instance=file,
            folder=folder,
            timeout=conditions.timeout,
            memory_mb=conditions.memory_mb,
            cores=conditions.cores,
            seed=self.cell.seed,
            proof=conditions.proofs,
            solver_folder=solver.directory,
        )


def command_for(solver: Solver, track: Track, rules: Rules, call: Call, *flags: str) -> Command:
    """The command of one run. `flags` go to the base or a hack, beside the track's own."""
    *start, last = solver.template(call.proof)
    own = () if solver.kind == "external" else (*track.solver_flags, *flags)
    if any("BENCHNAMENOPATH" in word for word in solver.command):
        (call.folder / call.instance.name).symlink_to(call.instance)
    return Command(
        argv=rules.command_line((*start, *own, last), call),
        env={**rules.variables(call), **solver.env},
        readable=(*solver.readable, call.instance),
    )


def this_host() -> Host:
    facts = asdict(machine.host())
    return Host(facts.pop("id"), facts)


def _about_cores(solver: Solver, found: Judgement, track: Track) -> dict[str, object]:
    """An external solver is offered all the run's cores, and hacklab cannot tell what it takes."""
    if track.name != PARALLEL_TRACK or solver.kind == "external":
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
