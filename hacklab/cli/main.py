"""The `hacklab` command: finds the command, runs it, and turns every failure into one message."""

# PYTHON_ARGCOMPLETE_OK

import errno
import os
import sys
from collections.abc import Sequence
from contextlib import ExitStack, suppress

from hacklab.cli import signals, streams
from hacklab.cli.commands import (
    bench,
    check,
    completion,
    doctor,
    export,
    fetch,
    hacks,
    insight,
    manage_hacks,
    preprocess,
    results,
    solve,
    suites,
    verify,
)
from hacklab.cli.parser import Parser
from hacklab.common.errors import Cancelled, HacklabError
from hacklab.common.version import __version__

COMMANDS = (
    bench,
    results,
    hacks,
    manage_hacks,
    check,
    insight,
    export,
    solve,
    verify,
    preprocess,
    suites,
    fetch,
    doctor,
    completion,
)
RUN_PROGRAMS = ("bench", "solve", "verify", "check", "export", "preprocess", "profile", "trace")
BROKEN_PIPE, INTERRUPTED, OWN_FAULT = 141, 130, 70


def make_parser() -> Parser:
    parser = Parser(
        prog="hacklab",
        description="Hack a MiniSat-equivalent SAT solver, and learn whether the hack helps.",
        epilog="examples:\n"
        "  hacklab                the terminal interface (Ctrl+Q quits)\n"
        "  hacklab bench lbd      set a shipped hack against the base\n"
        "  hacklab new mine       start your own, then: hacklab edit mine\n"
        "  hacklab bench --help   every command has help like this",
    )
    parser.add_argument("--version", action="version", version=f"hacklab {__version__}")
    parser.set_defaults(run=lambda _: parser.print_help())
    commands = parser.add_subparsers(title="commands", dest="command", metavar="COMMAND")
    for module in COMMANDS:
        module.add(commands)
    return parser


def main(words: Sequence[str] | None = None) -> int:
    streams.prepare()
    try:
        with signals.handled_by(signals.stop):
            code = _run(words)
            sys.stdout.flush()
        return code
    except HacklabError as error:
        return _fail(error, error.exit_code)
    except (KeyboardInterrupt, Cancelled) as stop:
        return getattr(stop, "exit_code", INTERRUPTED)
    except BrokenPipeError:
        _drop_output()
        return BROKEN_PIPE
    except OSError as error:
        _drop_output()
        return _fail(_explained(error), HacklabError.exit_code)
    except MemoryError:
        return _fail("hacklab itself ran out of memory.", HacklabError.exit_code)
    except Exception as error:
        if os.environ.get("HACKLAB_DEBUG"):
            raise
        remedy = "Finished runs are kept. Please report it; HACKLAB_DEBUG=1 shows where it is."
        return _fail(f"a fault in hacklab: {error!r}\n{remedy}", OWN_FAULT)


def _run(words: Sequence[str] | None) -> int:
    parser = make_parser()
    if "_ARGCOMPLETE" in os.environ:
        import argcomplete

        argcomplete.autocomplete(parser, always_complete_options=False)
    arguments = parser.parse_line(words)
    if arguments.command is None and _has_terminal():
        return _run_tui()
    with streams.showing_warnings(), ExitStack() as stack:
        if arguments.command in RUN_PROGRAMS:
            from hacklab.common.scratch import all_in_scratch

            stack.enter_context(all_in_scratch())
        return arguments.run(arguments) or 0


def _has_terminal() -> bool:
    return os.isatty(0) and os.isatty(1) and os.isatty(2) and os.environ.get("TERM") != "dumb"


def _run_tui() -> int:
    from hacklab.common.scratch import all_in_scratch
    from hacklab.tui.app import HacklabApp

    app = HacklabApp()
    with all_in_scratch(), signals.handled_by(app.end_on_signal):
        return app.run_to_end()


def _explained(error: OSError) -> HacklabError:
    remedy = "Check the path and its permissions."
    if error.errno in (errno.ENOSPC, errno.EDQUOT, errno.EFBIG):
        remedy = "Finished runs are kept. Free some space, then repeat the command."
    return HacklabError(f"{error.strerror or error}.", remedy, error.filename)


def _fail(message: object, code: int) -> int:
    with suppress(OSError):
        streams.tell(f"error: {message}")
    return code


def _drop_output() -> None:
    """Python flushes standard output as it ends, and would fail once more."""
    try:
        sys.stdout.flush()
    except OSError:
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
