"""`Lab`, the one door. The work is done by the modules beside it and the layers below."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from pathlib import Path
from threading import Event
from typing import IO, TYPE_CHECKING, Any

from hacklab.common.words import Ranking
from hacklab.lab import comparing, editor, exporting_portfolios, preprocessing, solving
from hacklab.lab.check import checking, remembered
from hacklab.lab.check.findings import Check
from hacklab.lab.check.findings import Progress as CheckProgress
from hacklab.lab.estimate import Estimate, estimate
from hacklab.lab.experiment import Experiment
from hacklab.lab.exporting import export_hack
from hacklab.lab.home import Home, lab_around
from hacklab.lab.job import this_host
from hacklab.lab.plan import Plan, make_plan, track_for
from hacklab.lab.request import Request
from hacklab.results.history import outcome_of_bench
from hacklab.results.outcome import Outcome
from hacklab.results.records import Bench
from hacklab.results.run import Run
from hacklab.running import doctor
from hacklab.running.cores import usable_cores
from hacklab.solvers.export import Package
from hacklab.solvers.lineup import lineup_of
from hacklab.solvers.portfolio import Portfolios
from hacklab.solvers.shelf import Shelf
from hacklab.suites.catalog import Listing, list_suites
from hacklab.suites.file_formats import detected_format
from hacklab.suites.subset import filtered, sampled, save_suite
from hacklab.suites.suite import Progress, Suite, load_suites
from hacklab.tracks.judgement import Judgement

if TYPE_CHECKING:
    from hacklab.suites.fetch import Fetched


class Lab:
    """A folder of hacks, suites and results; by default the one that the process is in.

    Whatever goes wrong is a `HacklabError`. Warnings go to the logger `hacklab`.
    """

    def __init__(self, root: Path | str | None = None) -> None:
        self.root = lab_around(Path.cwd()) if root is None else Path(root).expanduser().absolute()
        self._home = Home(self.root)

    def __repr__(self) -> str:
        return f"Lab({str(self.root)!r})"

    # Hacks

    @property
    def hacks(self) -> Shelf:
        """List, create, stack, import, rename, delete and restore hacks, and get at their files."""
        return self._home.shelf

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
    ) -> Check:
        """Whether a hack is sound, and whether it does anything."""
        return checking.check(
            self._home, solver, track, progress, cancel, interpreted=interpreted, replay=replay
        )

    def check_all(
        self,
        *solvers: str,
        track: str | None = None,
        progress: CheckProgress | None = None,
        cancel: Event | None = None,
        interpreted: bool = False,
    ) -> list[Check]:
        """Check hacks and folders of them. One that cannot even be read stops nothing."""
        return checking.check_all(
            self._home, solvers, track, progress, cancel, interpreted=interpreted
        )

    def last_check(self, solver: str, track: str | None = None) -> Check | None:
        """The check of the hack as it is now, if there has been one."""
        return remembered.last_check(self._home, solver, track)

    def export(
        self, solver: str, out: Path | str, *, force: bool = False, cancel: Event | None = None
    ) -> Package:
        if lineup := lineup_of(solver, self.hacks, every_member=True):
            return exporting_portfolios.export(self._home, lineup, Path(out), force, cancel)
        return export_hack(self._home, solver, Path(out), force, cancel)

    # Benches

    def bench(self, *solvers: str, **settings: Any) -> Outcome:
        """Plan and run in one call. `settings` are the fields of `Request`."""
        return self.experiment(self.plan(Request(solvers, **settings))).wait()

    def plan(self, request: Request, progress: Progress | None = None) -> Plan:
        """Read the suite and find the solvers. Nothing is built or run."""
        home = self._home
        return make_plan(request, home.settings.bench, home.resolver(request.external), progress)

    def estimate(self, plan: Plan) -> Estimate:
        slots = plan.request.jobs or max(1, usable_cores() // plan.conditions.cores)
        with self._home.store() as store:
            return estimate(plan, store, this_host().id, slots)

    def experiment(self, plan: Plan) -> Experiment:
        """It starts when it is iterated over, or waited for."""
        return Experiment(plan, self._home)

    def resume(self, bench: Bench) -> Plan:
        """The plan that finishes an earlier bench, with its solvers as they are now."""
        return self.plan(replace(Request(**bench.settings), fresh=False))

    # Results

    def benches(self) -> list[Bench]:
        """Newest first."""
        if not self._home.results.exists():
            return []
        with self._home.store() as store:
            return store.benches()

    def outcome(self, bench: int) -> Outcome:
        """What the bench with this id showed."""
        comparing.require_results(self._home)
        with self._home.store() as store:
            return outcome_of_bench(store, bench)

    def compare(
        self,
        *solvers: str,
        against: str | None = None,
        suites: Sequence[str] = (),
        timeout: float | None = None,
        ranking: Ranking | None = None,
    ) -> Outcome:
        """What all stored runs show about these solvers; with none, about the last bench's."""
        return comparing.compare(self._home, solvers, against, suites, timeout, ranking)

    def report(self, outcome: Outcome, out: Path | str) -> None:
        """Write the kind of report that the file's extension names."""
        from hacklab.results.reports.writing import write_report

        write_report(outcome, Path(out))

    def output(self, run: Run) -> str:
        """The last lines that a stored run printed."""
        with self._home.store() as store:
            return store.tail(run)

    # Single files

    def solve(
        self,
        asked: solving.Solving,
        out: IO[bytes] | None,
        started: Callable[[int], object] = lambda _: None,
    ) -> solving.Solved:
        """Copy the output to `out`, or leave it the terminal. `started` gets the process id."""
        return solving.solve(self._home, asked, out, started)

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
        chosen = track_for([detected_format(Path(file)).name], track)
        judgement, warnings = chosen.verify(
            Path(file),
            chosen.rules(rules),
            output=Path(output) if output else None,
            exit_code=exit_code,
            proof=Path(proof) if proof else None,
            checker=self._home.settings.checker,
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

    def suite(self, *specs: str, progress: Progress | None = None) -> Suite:
        """The instances of these suites, folders, globs and files."""
        return load_suites(specs, self.root, progress)

    def subset(
        self, suite: Suite, *, sample: int | None = None, seed: int = 0, **filters: Any
    ) -> Suite:
        """`filters` are `categories`, `families`, `statuses`, `variables`, `clauses`, `seconds`."""
        times = comparing.base_times(self._home) if "seconds" in filters else None
        part = filtered(suite, base_times=times, **filters)
        return sampled(part, sample, seed) if sample else part

    def save_suite(self, suite: Suite, name: str, *, overwrite: bool = False) -> Path:
        return save_suite(suite, name, self.root, overwrite=overwrite)

    def fetch(self, **what: Any) -> "Fetched":
        """Download a `track`, `query` or `uri_list` from the Global Benchmark Database."""
        from hacklab.suites.fetch import fetch

        return fetch(self.root, **what)

    def doctor(self) -> Iterator[doctor.Finding]:
        return doctor.findings()
