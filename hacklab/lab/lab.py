"""`Lab`, the one door. The work is done by the modules beside it and the layers below."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from pathlib import Path
from threading import Event
from typing import IO, TYPE_CHECKING, Any

from hacklab.check import checking, last_check, whole_class
from hacklab.check.findings import Check
from hacklab.check.findings import Progress as CheckProgress
from hacklab.common.words import Ranking
from hacklab.hacks.collection import HackCollection
from hacklab.insight.profile.shares import Profile
from hacklab.insight.trace.tracing import Trace
from hacklab.lab import comparing, editor, explaining, marking, preprocessing, solving
from hacklab.lab.advice import NextStep, next_steps
from hacklab.lab.bench.earlier_suites import on_their_own_suites
from hacklab.lab.bench.estimate import Estimate, estimate
from hacklab.lab.bench.experiment import Experiment
from hacklab.lab.bench.job import this_host
from hacklab.lab.bench.plan import Plan, make_plan
from hacklab.lab.bench.reuse import StoredRuns
from hacklab.lab.context import Context, lab_around
from hacklab.lab.export import export_hack, export_lineup
from hacklab.lab.leaderboard import Leaderboard, leaderboard, rankings
from hacklab.lab.request import Request
from hacklab.results.analysis.ranking import Standing
from hacklab.results.outcome import Outcome
from hacklab.results.records import Bench
from hacklab.results.run import Run
from hacklab.results.store.queries import outcome_of_bench
from hacklab.running import doctor
from hacklab.running.cores import usable_cores
from hacklab.solvers.export.package import Package
from hacklab.solvers.portfolio import Portfolios
from hacklab.solvers.portfolio_cores import lineup_of
from hacklab.suites.catalog import Listing, list_suites
from hacklab.suites.file_formats import detected_format
from hacklab.suites.generate.generator import Family, family_named, family_names
from hacklab.suites.subset import filtered, sampled, save_suite
from hacklab.suites.suite import Progress, Suite, load_suites
from hacklab.tracks.judgement import Judgement
from hacklab.tracks.rules.rules import rules_named
from hacklab.tracks.track import formats_of, track_for

if TYPE_CHECKING:
    from hacklab.suites.fetch.gbd_suite import Fetched


class Lab:
    """A folder of hacks, suites and results; by default the one that the process is in.

    Whatever goes wrong is a `HacklabError`. Warnings go to the logger `hacklab`.
    """

    def __init__(self, root: Path | str | None = None) -> None:
        self.root = lab_around(Path.cwd()) if root is None else Path(root).expanduser().absolute()
        self._context = Context(self.root)

    def __repr__(self) -> str:
        return f"Lab({str(self.root)!r})"

    # Hacks

    @property
    def hacks(self) -> HackCollection:
        """List, create, stack, import, rename, delete and restore hacks, and get at their files."""
        return self._context.collection

    @property
    def portfolios(self) -> Portfolios:
        """List, load and save portfolios."""
        return Portfolios(self.hacks)

    def edit(self, name: str, file: str | None = None) -> None:
        """Open a hack's work tree in the user's editor, and save what was changed."""
        editor.edit(self.hacks, name, file)

    def check(
        self,
        solver: str,
        cancel: Event | None = None,
        *,
        track: str | None = None,
        progress: CheckProgress | None = None,
        interpreted: bool = False,
        replay: Path | None = None,
        conflicts: int | None = None,
        secret_seed: str | None = None,
    ) -> Check:
        """Whether a hack is sound, and whether it does anything."""
        return checking.check(
            self._context,
            solver,
            track,
            progress,
            cancel,
            interpreted=interpreted,
            replay=replay,
            conflicts=conflicts,
            secret_seed=secret_seed,
        )

    def check_all(
        self,
        *solvers: str,
        track: str | None = None,
        progress: CheckProgress | None = None,
        cancel: Event | None = None,
        interpreted: bool = False,
        secret_seed: str | None = None,
    ) -> list[Check]:
        """Check hacks, and folders and archives of them. Each student gets a line."""
        return whole_class.check_all(
            self._context,
            solvers,
            track,
            progress,
            cancel,
            interpreted=interpreted,
            secret_seed=secret_seed,
        )

    def mark(
        self,
        request: Request,
        report: Path | str | None = None,
        *,
        progress: CheckProgress | None = None,
        cancel: Event | None = None,
        watch: Callable[[Experiment], Outcome] = Experiment.wait,
    ) -> marking.Marks:
        """Check a class, bench those who pass, and write the report. `watch` runs the bench."""
        file = Path(report) if report else None
        return marking.mark(self._context, request, file, progress, cancel, watch)

    def last_check(self, solver: str, track: str | None = None) -> Check | None:
        """The check of the hack as it is now, if there has been one."""
        return last_check.last_check(self._context, solver, track)

    def export(
        self, solver: str, out: Path | str, *, force: bool = False, cancel: Event | None = None
    ) -> Package:
        if lineup := lineup_of(solver, self.hacks, every_member=True):
            return export_lineup(self._context, lineup, Path(out), force, cancel)
        return export_hack(self._context, solver, Path(out), force, cancel)

    # Benches

    def bench(self, *solvers: str, **settings: Any) -> Outcome:
        """Plan and run in one call. `settings` are the fields of `Request`."""
        return self.experiment(self.plan(Request(solvers, **settings))).wait()

    def plan(self, request: Request, progress: Progress | None = None) -> Plan:
        """Read the suite and find the solvers. Nothing is built or run."""
        context = self._context
        return make_plan(
            request, context.settings.bench, context.resolver(request.external), progress
        )

    def estimate(self, plan: Plan) -> Estimate:
        slots = plan.request.jobs or max(1, usable_cores() // plan.conditions.cores)
        with self._context.store() as store:
            stored = StoredRuns(store, self._context.settings.resources, this_host().id)
            return estimate(plan, stored, slots)

    def experiment(self, plan: Plan) -> Experiment:
        """It starts when it is iterated over, or waited for."""
        return Experiment(plan, self._context)

    def resume(self, bench: Bench) -> Plan:
        """The plan that finishes an earlier bench, with its solvers as they are now."""
        (bench,) = on_their_own_suites([bench], self.root)
        return self.plan(replace(Request(**bench.settings), fresh=False))

    # Results

    def benches(self) -> list[Bench]:
        """Newest first."""
        if not self._context.results.exists():
            return []
        with self._context.store() as store:
            return on_their_own_suites(store.benches(), self.root)

    def outcome(self, bench: int) -> Outcome:
        """What the bench with this id showed."""
        comparing.require_results(self._context)
        with self._context.store() as store:
            return outcome_of_bench(store, bench)

    def compare(
        self,
        *solvers: str,
        against: str | None = None,
        suites: Sequence[str] = (),
        timeout: float | None = None,
        ranking: Ranking | None = None,
        rules: str | None = None,
    ) -> Outcome:
        """What all stored runs show about these solvers; with none, about the last bench's."""
        by_rules = rules_named(rules).ranking if rules else None
        return comparing.compare(
            self._context, solvers, against, suites, timeout, ranking or by_rules
        )

    def leaderboard(
        self, suite: str | None = None, *, rules: str | None = None, solvers: Sequence[str] = ()
    ) -> Leaderboard:
        """All that were benched on a suite, or just `solvers`; by default on the last benched."""
        return leaderboard(self._context, suite, rules, solvers)

    def rankings(self, outcome: Outcome) -> dict[Ranking, list[Standing]]:
        """The solvers in order, in each of the ways that the bench's rules rank them."""
        return rankings(outcome)

    def next_steps(self, outcome: Outcome) -> list[NextStep]:
        """What to do about an outcome: commands, each with its purpose and its time."""
        return next_steps(self._context, outcome)

    def report(self, outcome: Outcome, out: Path | str) -> None:
        """Write the kind of report that the file's extension names."""
        from hacklab.results.reports.writing import write_report

        write_report(outcome, Path(out))

    def output(self, run: Run) -> str:
        """The last lines that a stored run printed."""
        with self._context.store() as store:
            return store.tail(run)

    # Seeing why

    def profile(
        self,
        solver: str,
        *,
        against: str | None = None,
        suites: Sequence[str] = (),
        instance: str | None = None,
        track: str | None = None,
        timeout: float | None = None,
        progress: Callable[[str], object] = lambda _: None,
        cancel: Event | None = None,
    ) -> Profile:
        """Where the time goes, on a sample of the suites or on the one instance that is named."""
        asked = Request([solver], against, suites, track, timeout=timeout)
        return explaining.profile(self._context, asked, instance, progress, cancel or Event())

    def trace(
        self,
        solver: str,
        file: Path | str,
        *,
        against: str | None = None,
        suites: Sequence[str] = (),
        track: str | None = None,
        timeout: float | None = None,
        out: Path | str | None = None,
        progress: Callable[[str], object] = lambda _: None,
        cancel: Event | None = None,
    ) -> Trace:
        """The search over time on a file, or on an instance of `suites` or of the last bench."""
        asked = Request([solver], against, suites, track, timeout=timeout)
        return explaining.trace(self._context, asked, str(file), out, progress, cancel or Event())

    # Single files

    def solve(
        self,
        asked: solving.Solving,
        out: IO[bytes] | None,
        started: Callable[[int], object] = lambda _: None,
    ) -> solving.Solved:
        """Copy the output to `out`, or leave it the terminal. `started` gets the process id."""
        return solving.solve(self._context, asked, out, started)

    def verify(
        self,
        file: Path | str,
        *,
        output: Path | str | None = None,
        exit_code: int | None = None,
        proof: Path | str | None = None,
        track: str | None = None,
        rules: str | None = None,
    ) -> Judgement:
        """Judge a saved output, a proof or both."""
        chosen = track_for([detected_format(Path(file), formats_of(track)).name], track)
        judgement, warnings = chosen.verify(
            Path(file),
            chosen.rules(rules),
            output=Path(output) if output else None,
            exit_code=exit_code,
            proof=Path(proof) if proof else None,
            checker=self._context.settings.checker,
        )
        solving.warn_about(str(file), warnings)
        return judgement

    def preprocess(
        self,
        file: Path | str,
        *,
        out: Path | str | None = None,
        proof: Path | str | None = None,
        prs: bool = True,
        bva: str | None = "D-3H",
        seed: int = 1,
    ) -> preprocessing.Reduction:
        """Shrink a CNF file. `bva` is a configuration, or None for no variable addition."""
        paths = Path(out) if out else None, Path(proof) if proof else None
        return preprocessing.reduce_file(Path(file), *paths, prs, bva, seed)

    def compare_bva(
        self, suite: Suite, *, prs: bool = True, seed: int = 1
    ) -> preprocessing.Contest:
        """How many clauses each configuration of variable addition leaves of each instance."""
        return preprocessing.contest(suite.instances, prs, seed)

    # Suites

    def suites(self) -> list[Listing]:
        return list_suites(self.root)

    def families(self) -> list[Family]:
        """What a suite file can generate."""
        return [family_named(name) for name in family_names()]

    def suite(self, *specs: str, progress: Progress | None = None) -> Suite:
        """The instances of these suites, folders, globs and files."""
        return load_suites(specs, self.root, progress)

    def subset(
        self, suite: Suite, *, sample: int | None = None, seed: int = 0, **filters: Any
    ) -> Suite:
        """`filters` are `categories`, `families`, `statuses`, `variables`, `clauses`, `seconds`."""
        times = comparing.base_times(self._context) if "seconds" in filters else None
        part = filtered(suite, base_times=times, **filters)
        return sampled(part, sample, seed) if sample else part

    def save_suite(self, suite: Suite, name: str, *, overwrite: bool = False) -> Path:
        return save_suite(suite, name, self.root, overwrite=overwrite)

    def fetch(self, **what: Any) -> "Fetched":
        """Download a `track`, `query` or `uri_list` from the Global Benchmark Database.

        With `suite`, get the files that it lists by address: from the folder `source`, if given.
        """
        from hacklab.suites.fetch.gbd_suite import fetch
        from hacklab.suites.fetch.url_suite import fetch_suite

        if what.keys() & {"suite", "source"}:
            return fetch_suite(self.root, **what)
        return fetch(self.root, **what)

    def doctor(self) -> Iterator[doctor.Diagnosis]:
        return doctor.findings()
