"""The solver as a program, and a drop-in for `minisat`."""

from __future__ import annotations

import os
import resource
import sys

from . import report
from .dimacs import DimacsError, write_renumbered
from .flags import PROGRAM_OPTIONS, help_text, parse_flags
from .library import Solver
from .loading import BuildFailed, load
from .option_table import read_options

TYPE_CHECKING = False
if TYPE_CHECKING:
    import signal
    from typing import Any, NoReturn
else:
    import _signal as signal  # `signal` would import `enum`, for a fifth of the start-up time

EXIT_CODES = {True: 10, False: 20, None: 0}
BAD_INPUT = 2
FAULT = 3
STOP_SIGNALS = (signal.SIGINT, signal.SIGTERM, signal.SIGXCPU)


class Stopped(BaseException):
    """A signal asks for the end."""


class Run:
    def __init__(self, settings: dict[str, Any], options: dict[str, Any]) -> None:
        self.settings, self.options = settings, options
        self.verbosity: int = settings["verb"]
        self.interpreted = settings["interpreted"] or settings["explain"]
        self.solver: Solver | None = None

    def answer(self, file: str, proof: Any) -> bool | None:
        """Read and solve. A signal or a lack of memory makes the answer None."""
        try:
            try:
                _on_signals(_stop)
                load("core", self.interpreted, self.settings["checked"])
                _set_limit(resource.RLIMIT_CPU, self.settings["cpu-lim"])
                _set_limit(resource.RLIMIT_AS, self.settings["mem-lim"] << 20)
                return self._solve(file, proof)
            finally:
                _on_signals(signal.SIG_IGN)
                if self.settings["mem-lim"]:
                    _set_limit(resource.RLIMIT_AS, sys.maxsize)  # printing needs memory too
        except Stopped as stop:
            report.comment(str(stop))
        except MemoryError:
            report.comment("out of memory")
        return None

    def _solve(self, file: str, proof: Any) -> bool | None:
        solver = self.solver = Solver(
            interpreted=self.interpreted,
            checked=self.settings["checked"],
            proof=proof,
            binary_proof=self.settings["binary-proof"],
            **self.options,
        )
        if self.settings["explain"]:
            from .explain import start_explaining

            start_explaining()
        for warning in solver.read(sys.stdin.buffer if file == "-" else file):
            print(f"c warning: {warning}", file=sys.stderr)
        self._show_sizes(solver, "read")
        is_open = solver.preprocess()
        self._show_sizes(solver, "simplified")
        if self.settings["dimacs"]:
            write_renumbered(solver.clauses() if is_open else [[1], [-1]], self.settings["dimacs"])
            return None if is_open else False
        if is_open and self.verbosity and not self.settings["explain"]:
            solver.on_progress(report.ProgressTable(solver, self.verbosity))
        return solver.solve()

    def _show_sizes(self, solver: Solver, stage: str) -> None:
        if self.verbosity:
            report.print_sizes(solver, stage)


def main(arguments: list[str]) -> int:
    try:
        table = read_options()
        if {"-h", "-help", "--help", "--help-verb"} & set(arguments):
            print(help_text(table))
            return 0
        given, files = parse_flags(arguments, table | PROGRAM_OPTIONS)
        if len(files) > 2:
            raise ValueError(f"one formula and one result file at most, but also {files[2]!r}.")
    except ValueError as error:
        return _refuse(f"{error}\nRun with -help for the flags.")
    settings = {name: given.pop(name, option.default) for name, option in PROGRAM_OPTIONS.items()}
    try:
        return _run(Run(settings, {"pre": table["pre"].default, **given}), *files)
    except (DimacsError, BuildFailed) as error:
        return _refuse(str(error))
    except BrokenPipeError:
        return 0
    except OSError as error:
        return _refuse(f"{error.filename or 'writing'}: {error.strerror}.")


def _run(run: Run, file: str = "-", result: str = "") -> int:
    if file != "-":
        _guard_input(file, [result, run.settings["proof"], run.settings["dimacs"]])
    elif sys.stdin.isatty():
        report.comment("reading standard input; -help lists the flags")
    # Both are opened first, so that a bad path shows before the work and not after.
    with (
        open(run.settings["proof"] or os.devnull, "wb") as proof,
        open(result or os.devnull, "w") as result_file,
    ):
        answer = run.answer(file, proof if run.settings["proof"] else None)
        if result:
            report.write_result(result_file, answer, run.solver)
    if run.solver:
        report.print_statistics(run.solver, run.verbosity)
    report.print_answer(answer, run.solver)
    sys.stdout.flush()
    _exit(EXIT_CODES[answer])


def run_and_exit() -> NoReturn:
    try:
        code = main(sys.argv[1:])
    except Exception:
        import traceback

        traceback.print_exc()
        code = FAULT
    _exit(code)


def _exit(code: int) -> NoReturn:
    """At once: freeing a large formula piece by piece would only cost time."""
    try:
        sys.stdout.flush()
        sys.stderr.flush()
    finally:
        os._exit(code)


def _guard_input(file: str, outputs: list[str]) -> None:
    for output in outputs:
        if os.path.isfile(output) and os.path.samefile(file, output):
            raise DimacsError(f"{output} is the formula itself. Name another file to write to.")
    os.stat(file)


def _refuse(message: str) -> int:
    print(f"error: {message}", file=sys.stderr)
    return BAD_INPUT


def _on_signals(handler: Any) -> None:
    for number in STOP_SIGNALS:
        signal.signal(number, handler)


def _stop(number: int, _frame: object) -> None:
    _on_signals(signal.SIG_IGN)
    raise Stopped("out of time" if number == signal.SIGXCPU else "interrupted")


def _set_limit(kind: int, limit: int) -> None:
    if limit:
        _, most = resource.getrlimit(kind)
        ceiling = sys.maxsize if most == resource.RLIM_INFINITY else most
        resource.setrlimit(kind, (min(limit, ceiling), most))
