"""`hacklab-minisat`: the base, or the hack in `HACKLAB_HACK`, with MiniSat's output and exit codes.

The solver runs in this very process, so a script's signals, limits and timers reach it.
"""

import io
import os
import sys
from importlib import import_module
from importlib.util import find_spec
from typing import Any, NoReturn, TextIO

BAD_USAGE, BAD_FORMULA = 1, 3
_NOT_MINISATS = ("v ", "c signature:", "c counters:")


class MinisatOutput(io.TextIOBase):
    """Takes the competition's lines, and writes MiniSat's. Its model goes to the result file."""

    def __init__(self, out: TextIO) -> None:
        self._out, self._rest = out, ""

    def write(self, text: str) -> int:
        *lines, self._rest = (self._rest + text).split("\n")
        for line in lines:
            if line.startswith("s "):
                print(line[2:].replace("UNKNOWN", "INDETERMINATE"), file=self._out)
            elif not line.startswith(_NOT_MINISATS):
                line = line.replace("python -m base_solver", "hacklab-minisat")
                print(line.removeprefix("c "), file=self._out)
        return len(text)

    def flush(self) -> None:
        self._out.flush()


def main() -> int:
    if spelling := os.environ.get("HACKLAB_HACK"):
        try:
            _start_again_as(spelling)
        except KeyboardInterrupt:
            return BAD_USAGE
    # In a hack that stays on the base of release 0.1.0, the program lies at the top.
    has_moved = find_spec("base_solver.cli") is not None
    program = import_module("base_solver.cli.program" if has_moved else "base_solver.program")
    sys.stdout = MinisatOutput(sys.stdout)
    arguments = ["-track=sat", *sys.argv[1:]]
    # With an answer, the program exits by itself.
    return _refusal_code(program, arguments) if program.main(arguments) else 0


def _refusal_code(program: Any, arguments: list[str]) -> int:
    """MiniSat tells a formula that it cannot parse from other mistakes."""
    try:
        _, files = program.parse_flags(arguments, program.read_options() | program.PROGRAM_OPTIONS)
    except ValueError:
        return BAD_USAGE
    is_there = not files or files[0] == "-" or os.access(files[0], os.R_OK)
    return BAD_FORMULA if is_there and len(files) <= 2 else BAD_USAGE


def _start_again_as(spelling: str) -> NoReturn:
    """A child gets the hack ready, so that the solver's time and memory are its own."""
    import json

    reading, writing = os.pipe()
    if not (child := os.fork()):
        code = BAD_USAGE
        try:
            if ready := _built(spelling):
                os.write(writing, json.dumps(ready).encode())
                code = 0
        except Exception:
            sys.excepthook(*sys.exc_info())
        finally:
            os._exit(code)
    os.close(writing)
    with os.fdopen(reading) as pipe:
        answer = pipe.read()
    if os.waitpid(child, 0)[1]:
        sys.exit(BAD_USAGE)
    flags, variables = json.loads(answer)
    places = filter(None, (variables["PYTHONPATH"], os.environ.get("PYTHONPATH")))
    variables |= {"PYTHONPATH": os.pathsep.join(places), "HACKLAB_HACK": ""}
    command = [sys.executable, "-P", "-m", "hacklab.cli.minisat", *flags, *sys.argv[1:]]
    os.execve(sys.executable, command, os.environ | variables)


def _built(spelling: str) -> tuple[list[str], dict[str, str]] | None:
    from hacklab.cli import streams
    from hacklab.common.errors import HacklabError
    from hacklab.lab.minisat import stand_in

    try:
        with streams.showing_warnings():
            return stand_in(spelling, os.environ.get("HACKLAB_LAB"))
    except (HacklabError, OSError) as error:
        streams.tell(f"error: {error}")
        return None


if __name__ == "__main__":
    sys.exit(main())
