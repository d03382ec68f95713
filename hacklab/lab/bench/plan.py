"""A request worked out: which solvers run on what, under which conditions, in which order."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property, partial

from hacklab.check.students import line_of, warn_of_left_out
from hacklab.common.errors import HackError, HacklabError, InputError
from hacklab.hacks.spelling import BASE, is_file
from hacklab.lab.bench.baseline import fair_baseline, notices_about_bases
from hacklab.lab.request import MOST_SCRAMBLES, Request
from hacklab.results.records import Student
from hacklab.results.run import Conditions, RunKey
from hacklab.running.cores import usable_cores
from hacklab.solvers.portfolio_cores import MOST_CORES
from hacklab.solvers.resolver import Resolver, Source
from hacklab.solvers.solver import Solver
from hacklab.suites.generate.rng import Rng
from hacklab.suites.instance import Instance
from hacklab.suites.outline import Outline
from hacklab.suites.secret import in_secret
from hacklab.suites.suite import Progress, Suite, joint_outline, load_outline
from hacklab.tracks.rules.rules import Rules
from hacklab.tracks.track import (
    MAIN_TRACK,
    Track,
    formats_of,
    many_core_track,
    track_for,
    track_named,
)

TIMEOUT = 60.0
MEMORY_MB = 4096
SCRAMBLES = 3
SECOND_PHASE = 5000 / 1200  # The 2011 competition's two limits.


@dataclass(frozen=True)
class ScrambledInstance:
    """One scramble of one instance: the formula that every solver gets."""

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
    students: tuple[Student, ...] = ()
    marked_by: str = ""
    """The `check` command that chose these solvers from a class, and so repeats the bench."""
    sources: Mapping[str, Source | None] = field(default_factory=dict, repr=False)
    """What each solver is built from. It is read once, so a later edit changes no plan."""

    @property
    def command_line(self) -> str:
        return self.asked.command_line

    @property
    def scrambles(self) -> int:
        asked = (self.request.scrambles, self.suite.scrambles, SCRAMBLES)
        return next(count for count in asked if count is not None)

    @property
    def runs(self) -> int:
        """How many runs it consists of, whether stored or not."""
        return len(self.formulas) * len({solver.id for solver in self.solvers.values()})

    @cached_property
    def formulas(self) -> list[ScrambledInstance]:
        """In the order of running. More scrambles under the same seed keep the first ones."""
        seed = self.request.seed or 0
        scrambles = [seed * MOST_SCRAMBLES + copy + 1 for copy in range(self.scrambles)] or [0]
        rng = Rng.seeded("order", seed)
        # A solver's seed only counts the scrambles. Their number would tell it the bench's seed.
        formulas = [
            ScrambledInstance(instance, scramble, self.rules.seed(copy if scramble else seed or 1))
            for instance in rng.shuffled(sorted(self.suite.instances, key=lambda one: one.id))
            for copy, scramble in enumerate(scrambles, 1)
        ]
        # Stopping early takes whole instances, so their scrambles then stay together.
        return formulas if self.request.until_decided else rng.shuffled(formulas)

    def turns(self, formula: ScrambledInstance, solver_ids: Iterable[str]) -> list[str]:
        """The order in which the solvers take this formula."""
        rng = Rng.seeded(f"turns {formula.instance.id}", formula.seed)
        return rng.shuffled(solver_ids)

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
    specs = request.suites or [track_named(request.track or MAIN_TRACK).default_suite]
    outline = joint_outline(specs, resolver.collection.root)
    named = request.track or _track_of(outline)
    # A portfolio may run on a suite that is meant for one core, unless --track forbids it.
    binding = named if request.track or (named and track_named(named).traits.many_cores) else None
    cores = cores_for([against, *names], binding, asked.cores, resolver)
    if cores:
        cores = request.cores or cores
        request = replace(request, track=many_core_track().name)
        against = resolver.on_cores(against, cores) if resolver.is_parallel(against) else against
        names = [_on_cores(name, cores, resolver) for name in names]
    delivery = resolver.delivery(request.solvers)
    missing = [each for each in delivery.hand_ins if each.problem]
    absent: dict[str, HacklabError] = {each.spelling: HackError(each.problem) for each in missing}
    solvers, sources = {}, {}
    for name in dict.fromkeys([against, *names]):
        try:
            solvers[name], sources[name] = resolver.unbuilt(name)
        except HacklabError as error:
            if not may_stay_out(name, error, against, [*names, *absent]):
                raise
            absent[name] = error
    today = resolver.collection.base
    fair = fair_baseline({name: sources[name] for name in names if name in sources}, today)
    if not request.against and fair != against and names != [fair]:
        del solvers[against], sources[against]
        solver, sources[fair] = resolver.unbuilt(fair)
        against, solvers = fair, {fair: solver, **solvers}
    load = partial(load_outline, progress=progress, wanted=formats_of(named))
    suite = in_secret(outline, request.secret_seed, load) if request.secret_seed else load(outline)
    track = track_for([one.format for one in suite.instances], request.track or named)
    if track.stand_in and not asked.against and against not in names and len(solvers) > 1:
        del solvers[against]  # The base cannot take part, so the first solver takes its place.
        against = next(iter(solvers))
    for solver in solvers.values():
        track.admit(solver)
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
    notices += tuple(notices_about_bases(sources, against, today))
    warn_of_left_out(delivery)
    plan = Plan(asked, request, against, solvers, absent, suite, track, rules, conditions, notices)
    students = tuple(line_of(each, resolver.collection) for each in delivery.hand_ins)
    return replace(plan, students=students, sources=sources)


def cores_for(
    spellings: Iterable[str], track: str | None, cores: int | None, resolver: Resolver
) -> int:
    """The cores of a solver that does not say its own; 0 off the parallel track."""
    named = track_named(track) if track else None
    is_asked = (named and named.traits.many_cores) or (cores or 1) > 1
    if not (is_asked or any(map(resolver.is_parallel, spellings))):
        return 0
    if named and not named.traits.many_cores:
        remedy = f"Portfolios and --cores go with --track {many_core_track().name}."
        raise InputError(f"the {named.name} track is for one core.", remedy)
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


def _track_of(outline: Outline) -> str | None:
    """The track that the suite names. Its files cannot tell: `sat` and `mus` both take CNF."""
    for name, place in outline.tracks.items():
        try:
            track_named(name)
        except InputError as error:
            raise InputError(error.cause, error.remedy, *place) from None
    if len(outline.tracks) > 1:
        cause = f"{outline.name} mixes suites of the {' and '.join(outline.tracks)} tracks."
        raise InputError(cause, "Bench them one at a time, or choose one with --track.")
    return next(iter(outline.tracks), None)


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
