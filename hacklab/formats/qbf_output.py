"""How QBF solvers say whether a formula is true. They have no one way."""

import os
import re
from pathlib import Path

from hacklab.formats.solver_output import Output, stretches

TRUE, FALSE, UNKNOWN = "SATISFIABLE", "UNSATISFIABLE", "UNKNOWN"

_BY_EXIT_CODE: dict[int | None, str] = {10: TRUE, 20: FALSE}
_BY_WORD = {
    **dict.fromkeys((b"SAT", b"SATISFIABLE", b"TRUE", b"cnf 1"), TRUE),
    **dict.fromkeys((b"UNSAT", b"UNSATISFIABLE", b"FALSE", b"cnf 0"), FALSE),
    **dict.fromkeys((b"UNKNOWN", b"cnf -1"), UNKNOWN),
}
_WORDS = b"|".join(_BY_WORD)
# QDIMACS has `s cnf 1 ...`, DepQBF a bare word, and a QRP trace ends in an `r` line.
_ANSWER = re.compile(rb"(?:\n|[\n\0]r )(?:s )?(%s)(?: [0-9]+)*[ \t\r]*(?![^\n])" % _WORDS)
_TAIL_BYTES = 4096


def qbf_statuses(output: Output, exit_code: int | None) -> list[str]:
    """The different answers given, spelt as a SAT solver would. Failing any, the exit code's."""
    can_reread = output.path and output.path.is_file()
    lines = stretches(output.path) if output.path and can_reread else _s_lines(output)
    found = dict.fromkeys(_BY_WORD[word] for text in lines for word in _ANSWER.findall(text))
    by_code = [_BY_EXIT_CODE[exit_code]] if exit_code in _BY_EXIT_CODE else []
    return list(found) or output.statuses or by_code


def traced_status(proof: Path) -> str | None:
    """The answer at the end of a QRP trace, which must be a plain file."""
    with proof.open("rb") as file:
        file.seek(max(0, file.seek(0, os.SEEK_END) - _TAIL_BYTES))
        found = _ANSWER.findall(file.read())
    return _BY_WORD[found[-1]] if found else None


def as_s_line(line: bytes) -> bytes:
    """A line of output, with an answer that lacks its `s` put as a SAT solver would."""
    found = None if line.startswith(b"s ") else _ANSWER.match(b"\n" + line)
    return f"s {_BY_WORD[found[1]]}\n".encode() if found else line


def _s_lines(output: Output) -> list[bytes]:
    return [f"\ns {status}".encode() for status in output.statuses]
