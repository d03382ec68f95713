"""A request worked out: which solvers run on what, under which conditions, in which order."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property

from hacklab.common.errors import HackError, HacklabError, InputError
from hacklab.lab.request import MOST_SCRAMBLES, Request
from hacklab.results.run import Conditions, RunKey
from hacklab.running.cores import usable_cores
from hacklab.solvers.lineup import MOST_CORES
from hacklab.solvers.resolver import Resolver
from hacklab.solvers.solver import Solver
from hacklab.solvers.spelling import BASE, is_file
from hacklab.suites.dice import Dice
from hacklab.suites.instance import Instance
from hacklab.suites.suite import Progress, Suite, load_suites
from hacklab.tracks.rules.rules import Rules
from hacklab.tracks.track import Track, track_named, tracks

MAIN_TRACK = "sat"
PARALLEL_TRACK = "parallel"
TIMEOUT = 60.0
MEMORY_MB = 4096
SCRAMBLES = 3
SECOND_PHASE = 5000 / 1200  # The 2011 competition's two limits.


@dataclass(frozen=True)
class Cell:
    """One scramble of one instance, which every solver gets."""

    instance: Instance
    scramble: int
    seed: int

    def key(self, solver_id: str, conditions: Conditions, host: str) -> RunKey:
        return RunKey(solver_id, self.instance.id, self.scramble, self.seed, conditions, host)


@dataclass(frozen=True)
class Plan:
    asked: Request
    request: Request
    """What was asked, with the lab's defaults filled in."""
    against: str
    solvers: Mapping[str, Solver]
    """By name, `against` first. They are not built yet."""
    absent: Mapping[str, HacklabError]
    """The hacks that cannot take part."""
    suite: Suite
    track: Track
    rules: Rules
    conditions: Conditions
    notices: tuple[str, ...] = ()

    @property
    def command_line(self) -> str:
        return self.asked.command_line

    @property
    def scrambles(self) -> int:
        return SCRAMBLES if self.request.scrambles is None else self.request.scrambles

    @property
    def runs(self) -> int:
        """How many runs it consists of, whether stored or not."""
        return len(self.cells) * len({solver.id for solver in self.solvers.values()})

    @cached_property
    def cells(self) -> list[Cell]:
        """In the order of running. More scrambles under the same seed keep the first ones."""
        seed = self.request.seed or 0
        scrambles = [seed * MOST_SCRAMBLES + copy + 1 for copy in range(self.scrambles)] or [0]
        dice = Dice.seeded("order", seed)
        cells = [
            Cell(instance, scramble, self.rules.seed(scramble or seed or 1))
            for instance in dice.shuffled(sorted(self.suite.instances, key=lambda one: one.id))
            for scramble in scrambles
        ]
        # Stopping early takes whole instances, so their scrambles then stay together.
        return cells if self.request.until_decided else dice.shuffled(cells)

    def turns(self, cell: Cell, solver_ids: Iterable[str]) -> list[str]:
        """The order in which the solvers take this cell."""
        dice = Dice.seeded(f"turns {cell.instance.id}", cell.seed)
        return dice.shuffled(solver_ids)

    def second_phase(self) -> "Plan":
        timeout = self.request.final_timeout or round(self.conditions.timeout * SECOND_PHASE, 3)
        return replace(self, conditions=self.conditions._replace(timeout=timeout))


def make_plan(
    asked: Request, defaults: Request, resolver: Resolver, progress: Progress | None = None
) -> Plan:
    request = asked.over(defaults)
    _refuse_contradictions(request)
    if request.track:
        track_named(request.track).rules(request.rules)  # Before any waiting for the suite.
    against = request.against or BASE
    names = [name for each in resolver.expand(request.solvers) for name in request.swept(each)]
    cores = cores_for([against, *names], request.track, asked.cores, resolver)
    if cores:
        cores = request.cores or cores
        request = replace(request, track=PARALLEL_TRACK)
        against = resolver.on_cores(against, cores) if resolver.is_parallel(against) else against
        names = [_on_cores(name, cores, resolver) for name in names]
    solvers, absent = {}, {}
    for name in dict.fromkeys([against, *names]):
        try:
            solvers[name] = resolver.resolve(name, build=False)
        except HacklabError as error:
            if not may_stay_out(name, error, against, names):
                raise
            absent[name] = error
    specs = request.suites or [track_named(request.track or MAIN_TRACK).default_suite]
    suite = load_suites(specs, resolver.shelf.root, progress)
    track = track_for([one.format for one in suite.instances], request.track or _meant_for(specs))
    suite, left_out = _on_track(suite, track)
    rules = track.rules(request.rules)
    conditions = Conditions(
        track=track.name,
        rules=rules.name,
        timeout=float(request.timeout or suite.timeout or TIMEOUT),
        memory_mb=request.memory or MEMORY_MB,
        cores=max(len(solvers[name].seats) or cores * (name in names) or 1 for name in solvers),
        proofs=request.proofs is not False and track.takes_proofs,
        wall_clock=track.wall_clock,
    )
    if request.final_timeout and request.final_timeout <= conditions.timeout:
        cause = f"the second phase's limit is not above the first's, {conditions.timeout:g} s."
        raise InputError(cause, "Raise --final-timeout, or lower --timeout.")
    notices = (*(f"skipped {error}" for error in suite.skipped), *suite.warnings, *left_out)
    return Plan(asked, request, against, solvers, absent, suite, track, rules, conditions, notices)


def cores_for(
    spellings: Iterable[str], track: str | None, cores: int | None, resolver: Resolver
) -> int:
    """The cores of a solver that does not say its own; 0 off the parallel track."""
    named = track_named(track).name if track else None
    is_asked = named == PARALLEL_TRACK or (cores or 1) > 1
    if not (is_asked or any(map(resolver.is_parallel, spellings))):
        return 0
    if named not in (None, PARALLEL_TRACK):
        cause = f"the {named} track is for one core."
        raise InputError(cause, f"Portfolios and --cores go with --track {PARALLEL_TRACK}.")
    return cores or min(usable_cores(), MOST_CORES)


def _on_cores(name: str, cores: int, resolver: Resolver) -> str:
    try:
        return resolver.on_cores(name, cores)
    except HacklabError:  # Resolving it says what is wrong, and whether that stops the bench.
        return name


def may_stay_out(name: str, error: HacklabError, against: str, names: Sequence[str]) -> bool:
    """A broken hack among several stops nothing, but a mistyped name or a lone hack does."""
    others = [each for each in names if each not in (against, name)]
    broken = isinstance(error, HackError) or is_file(name.partition(":")[0]) or is_file(name)
    return name != against and broken and bool(others)


def track_for(formats: Sequence[str], name: str | None = None) -> Track:
    """The track of that name, or else the one that takes files of these formats."""
    if name:
        return track_named(name)
    fitting = {each.name: each for each in tracks().values() if {*formats} <= {*each.formats}}
    if MAIN_TRACK in fitting or len(fitting) == 1:
        return fitting.get(MAIN_TRACK) or next(iter(fitting.values()))
    raise InputError(
        f"the track does not follow from {' and '.join(sorted({*formats}))} files.",
        f"Name it with --track: {', '.join(sorted(fitting or tracks()))}.",
    )


def _meant_for(specs: Sequence[str]) -> str | None:
    """`mus-quick`, its twin and `mus-smoke` hold plain CNF files, so only the name tells."""
    quick = {spec.removesuffix("-twin").replace("-smoke", "-quick") for spec in specs}
    return next((name for name in tracks() if quick == {f"{name}-quick"}), None)


def _on_track(suite: Suite, track: Track) -> tuple[Suite, list[str]]:
    fitting = tuple(one for one in suite.instances if one.format in track.formats)
    if not fitting:
        cause = f"the {track.name} track takes {' and '.join(track.formats)} files"
        raise InputError(f"{cause}, and {suite.name} has none.", "Choose another --track.")
    left_out = [
        f"skipped {one.source}: the {track.name} track takes no {one.format} files."
        for one in suite.instances
        if one.format not in track.formats
    ]
    return replace(suite, instances=fitting), left_out


def _refuse_contradictions(request: Request) -> None:
    if not request.solvers:
        raise InputError("no solver is named.", "Try `hacklab bench lbd`.")
    if request.final_timeout and not request.finalists:
        raise InputError("only finalists get --final-timeout.", "Add --finalists N.")
    if request.finalists and request.until_decided:
        cause = "a first phase that stopped early could not pick finalists."
        raise InputError(cause, "Leave out --until-decided or --finalists.")
