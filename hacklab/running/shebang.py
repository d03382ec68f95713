"""A script's `#!` line. When it is at fault, the system only says that a file is missing."""

import codecs
import os
import shutil
from pathlib import Path

from hacklab.common.errors import InputError
from hacklab.formats.text import quoted, wide_encoding

_LONGEST_LINE = 4096
_ADD_A_LINE = "Start the file with a line such as `#!/bin/sh`."


def interpreter_of(program: Path) -> Path | None:
    """The program that runs this script, or None if it is no script. Refuses a faulty `#!` line."""

    def refusal(cause: str, remedy: str) -> InputError:
        return InputError(cause, remedy, program, 1)

    try:
        with program.open("rb") as file:
            start = file.read(_LONGEST_LINE)
    except OSError:
        return None  # Whoever reads the whole file reports that.
    if start.startswith(codecs.BOM_UTF8) or wide_encoding(start):
        cause = "a byte order mark or a UTF-16 encoding hides the script's `#!` line."
        raise refusal(cause, "Save the script as UTF-8 without a byte order mark.")
    if b"\0" in start and not start.startswith(b"#!"):
        return None
    if not start.startswith(b"#!"):
        raise refusal("the script does not start with a `#!` line.", _ADD_A_LINE)
    line = start[2:].partition(b"\n")[0]
    if b"\r" in line:
        cause = "the `#!` line ends in a carriage return, as lines do on Windows."
        raise refusal(cause, "Save the script with Unix line ends (LF); `dos2unix` converts it.")
    words = line.split()
    if not words:
        raise refusal("the `#!` line names no program.", _ADD_A_LINE)
    name = _named_program(words)
    found = shutil.which(os.fsdecode(name))
    if found is None:
        cause = f"the `#!` line names {quoted(name, 200)}, which is not a program on this machine."
        raise refusal(cause, "Install it, or correct the line.")
    if b"/" not in words[0]:
        cause = f"the `#!` line names {quoted(words[0])} without its folder."
        raise refusal(cause, f"Write `#!{found}`.")
    return Path(found).absolute()


def _named_program(words: list[bytes]) -> bytes:
    """`#!/usr/bin/env python3` names Python. With options for `env`, only `env` is looked for."""
    through_env = words[0].endswith(b"/env") and len(words) == 2 and os.access(words[0], os.X_OK)
    return words[1] if through_env and not words[1].startswith(b"-") else words[0]
