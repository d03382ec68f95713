"""The solver as a program, and a drop-in for `minisat`."""

from __future__ import annotations

import os
import resource
import sys
from importlib import import_module

from ..dimacs import DimacsError
from ..loading import BuildFailed, load
from ..option_table import read_options
from ..tracks.driver import Driver
from . import report
from .flags import PROGRAM_OPTIONS, BadUsage, help_text, parse_flags

TYPE_CHECKING = False
if TYPE_CHECKING:
    import signal
    from typing import Any, NoReturn
else:
    import _signal as signal  # `signal` would import `enum`, for a fifth of the start-up time

# Each track's module and class.
DRIVERS = {
    "sat": ("sat", "SatDriver"),
    "mus": ("mus.driver", "MusDriver"),
    "gmus": ("mus.driver", "MusDriver"),
    "pb": ("pb.driver", "PbDriver"),
    "parallel": ("parallel.driver", "ParallelDriver"),
}
TRACK_OF_SUFFIX = {"gcnf": "gmus", "opb": "pb", "wbo": "pb"}
PACKAGE = __name__.partition(".")[0]
BAD_INPUT = 2
FAULT = 3
STOP_SIGNALS = (signal.SIGINT, signal.SIGTERM, signal.SIGXCPU)


class Stopped(BaseException):
    """A signal asks for the end."""


def main(arguments: list[str]) -> int:
    try:
        table = read_options()
        if {"-h", "-help", "--help", "--help-verb"} & set(arguments):
            print(help_text(table))
            return 0
        given, files = parse_flags(arguments, table | PROGRAM_OPTIONS)
        if given.get("track", "sat") not in DRIVERS:
            raise ValueError(f"track must be one of {', '.join(DRIVERS)}.")
        if len(files) > 2:
            raise ValueError(f"one formula and one result file at most, but also {files[2]!r}.")
    except ValueError as error:
        return _refuse(f"{error}\nRun with -help for the flags.")
    settings = {name: given.pop(name, option.default) for name, option in PROGRAM_OPTIONS.items()}
    try:
        _run(settings, {name: option.default for name, option in table.items()} | given, *files)
    except (DimacsError, BuildFailed, BadUsage) as error:
        return _refuse(str(error))
    except BrokenPipeError:
        return 0
    except OSError as error:
        return _refuse(f"{error.filename or 'writing'}: {error.strerror}.")


def _run(
    settings: dict[str, Any], options: dict[str, Any], file: str = "-", result: str = ""
) -> NoReturn:
    _guard_outputs(file, [result, settings["proof"], settings["dimacs"]])
    if file != "-":
        os.stat(file)
    elif sys.stdin.isatty():
        report.comment("reading standard input; -help lists the flags")
    is_parallel = settings["cores"] > 1 or settings["members"]
    module, name = DRIVERS[settings["track"] or ("parallel" if is_parallel else _track_of(file))]
    make_driver = getattr(import_module(f"{PACKAGE}.tracks.{module}"), name)
    # Both are opened first, so that a bad path shows before the work and not after.
    with (
        open(settings["proof"] or os.devnull, "wb") as proof,
        open(result or os.devnull, "w") as result_file,
    ):
        driver: Driver = make_driver(settings, options, proof if settings["proof"] else None)
        _drive(driver, file)
        if result:
            print(*driver.result_lines(), sep="\n", file=result_file)
    if counters := driver.counters():
        report.print_statistics(counters, driver.verbosity, driver.usage_of_children())
    code = driver.print_answer()
    sys.stdout.flush()
    _exit(code)


def _track_of(file: str) -> str:
    suffixes = os.path.basename(file).lower().split(".")[1:][-2:]
    return next((TRACK_OF_SUFFIX[end] for end in suffixes if end in TRACK_OF_SUFFIX), "sat")


def _drive(driver: Driver, file: str) -> None:
    """Run the driver until it is done, a signal comes, or memory runs out."""
    settings = driver.settings
    try:
        try:
            _on_signals(_stop)
            load("core", driver.interpreted, settings["checked"])  # any build is outside the limits
            if not _set_limit(resource.RLIMIT_CPU, settings["cpu-lim"]):
                report.warn(["the system refuses to limit CPU time, so -cpu-lim is not enforced"])
            if not _set_limit(resource.RLIMIT_AS, settings["mem-lim"] << 20):
                report.warn(["the system refuses to limit memory, so -mem-lim is not enforced"])
            if settings["explain"]:
                import_module(f"{__package__}.explain").start_explaining()
            driver.run(file)
        finally:
            _on_signals(signal.SIG_IGN)
            if settings["mem-lim"]:
                _set_limit(resource.RLIMIT_AS, sys.maxsize)  # printing needs memory too
    except Stopped as stop:
        report.comment(str(stop))
    except MemoryError:
        report.comment("out of memory")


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


def _guard_outputs(file: str, outputs: list[str]) -> None:
    for output in filter(os.path.isfile, outputs):
        from .outputs import precious_content

        if content := precious_content(output, [file]):
            raise BadUsage(f"writing to {output} would overwrite {content}. Name another file.")


def _refuse(message: str) -> int:
    print(f"error: {message}", file=sys.stderr)
    return BAD_INPUT


def _on_signals(handler: Any) -> None:
    for number in STOP_SIGNALS:
        signal.signal(number, handler)


def _stop(number: int, _frame: object) -> None:
    _on_signals(signal.SIG_IGN)
    raise Stopped("out of time" if number == signal.SIGXCPU else "interrupted")


def _set_limit(kind: int, limit: int) -> bool:
    """False if the system refuses, as macOS does for memory. A limit of 0 means none."""
    if limit:
        _, most = resource.getrlimit(kind)
        ceiling = sys.maxsize if most == resource.RLIM_INFINITY else most
        try:
            resource.setrlimit(kind, (min(limit, ceiling), most))
        except (ValueError, OSError):
            return False
    return True
