"""External solvers: a command of the user's, or a well-known program by its name."""

import hashlib
import os
import re
import shlex
import shutil
from pathlib import Path

from hacklab.common.errors import InputError
from hacklab.hacks.spelling import BASE, check_name, is_file
from hacklab.hacks.tree import content_id, source_files
from hacklab.running.shebang import interpreter_of
from hacklab.solvers.solver import Solver

RESULT = "TMPDIR/result"
WELL_KNOWN = {
    "minisat": f"minisat BENCHNAME {RESULT}",
    "cadical": "cadical BENCHNAME PROOFFILE",
    "kissat": "kissat BENCHNAME PROOFFILE",
    "cryptominisat5": "cryptominisat5 BENCHNAME PROOFFILE",
    "glucose": "glucose -model -certified -certified-output=PROOFFILE BENCHNAME",
    "picosat": "picosat -R PROOFFILE BENCHNAME",
    "clasp": "clasp BENCHNAME",
    "minisat+": "minisat+ BENCHNAME -a",
    # DepQBF writes a trace only with these three options.
    "depqbf": "depqbf --dep-man=simple --no-lazy-qpup --no-qbce-dynamic --trace=bqrp BENCHNAME "
    "> PROOFFILE",
}
_HOW_TO_GET = {
    "kissat": "Build it from https://github.com/arminbiere/kissat, and put it on your PATH.",
    "glucose": "Build it from https://github.com/audemard/glucose, and put it on your PATH.",
    "cryptominisat5": "Install it: on Debian or Ubuntu, `sudo apt install cryptominisat`.",
}

_REDIRECTION = re.compile(r"\s+>\s*PROOFFILE$")
# Sends the output to the proof, and repeats its answer lines. It appends because Glucose opens
# its standard output a second time, and the two streams would overwrite each other.
_PRINTING_TO_PROOF = (
    "/bin/sh",
    "-c",
    'proof=$1; shift; "$@" >> "$proof"; code=$?; '
    'LC_ALL=C grep -aoE "^(s [A-Z]{4}.*|s cnf .*|v [-0-9 ]+)$|r (UN)?SAT$" "$proof"; exit $code',
    "sh",
    "PROOFFILE",
)
# Options that only ask for a proof, and would have it printed if they stayed.
_PROOF_OPTIONS = re.compile(r"-[\w-]+=PROOFFILE|-certified|--trace(=b?qrp)?")


def parse_definition(text: str) -> tuple[str, str]:
    """The name and the command in `NAME=COMMAND`."""
    name, equals, command = (part.strip() for part in text.partition("="))
    if not (equals and command):
        raise InputError(
            f"{text!r} is not NAME=COMMAND.", "Write it like 'cad=cadical BENCHNAME PROOFFILE'."
        )
    check_name(name, "a solver", (BASE, "pysat"))
    return name, command


def split_command(command: str) -> list[str]:
    """Words as a shell would quote them. No shell sees them, so nothing is expanded."""
    try:
        words = shlex.split(command)
    except ValueError:
        cause = f"a quote is left open in the command {command!r}."
        raise InputError(cause, "Close it, or put a backslash before it.") from None
    if not words or "\0" in command:
        raise InputError(f"the command {command!r} names no program.", "Name a program to run.")
    return words


def without_proof(command: tuple[str, ...]) -> tuple[str, ...]:
    """Drop PROOFFILE where that is sure to be safe. Elsewhere it stays, and means /dev/null."""
    if command[1:3] == ("-R", "PROOFFILE") and Path(command[0]).name == "picosat":
        return (command[0], *command[3:])
    if command[-2:] == ("BENCHNAME", "PROOFFILE"):
        return command[:-1]
    return tuple(word for word in command if not _PROOF_OPTIONS.fullmatch(word))


def external_solver(name: str, command: str, lab_root: Path) -> Solver:
    """Relative paths are looked for in the working directory, then in the lab."""
    places = (Path.cwd(), lab_root)
    command, prints_proof = _REDIRECTION.subn("", command.strip())
    env, (word, *arguments) = _settings_and_words(command, places)
    home = _folder(env.pop("DIR"), places) if "DIR" in env else None
    program = _program(name, word.replace("DIR/", f"{home}/", 1) if home else word, places)
    files = {word: file for word in arguments if (file := _file(_value(word), places))}
    directory = home or _own_folder(program, [*files.values()], on_path="/" not in word)
    files |= {word: file for word in arguments if (file := _in_directory(word, directory))}
    argv = (str(program), *(_with_value(word, files.get(word)) for word in arguments))
    if program.name == "minisat" and RESULT not in argv:
        argv += (RESULT,) if "BENCHNAME" in argv else ("BENCHNAME", RESULT)
    # Files count by content, so the id outlives a move and does not outlive a rebuild.
    words = [
        _with_value(word, _digest(files[word])) if word in files else word for word in arguments
    ]
    words += ["> PROOFFILE"] * prints_proof
    beside = [(path, _digest(file)) for path, file in source_files(home)] if home else []
    return Solver(
        name=name,
        id=content_id(_digest(program), words, sorted(env.items()), beside),
        command=(*_PRINTING_TO_PROOF, *argv) if prints_proof else argv,
        command_without_proof=without_proof(argv),
        directory=directory,
        env=env,
        readable=(program, *files.values(), *filter(None, [home, interpreter_of(program)])),
        dialect="minisat" if RESULT in argv else "competition",
    )


def _own_folder(program: Path, files: list[Path], on_path: bool) -> Path:
    """In `python3 solve.py`, the solver is the script."""
    return (files[0] if on_path and files else program).parent


def _in_directory(word: str, directory: Path) -> Path | None:
    value = _value(word)
    return _file(value.removeprefix("DIR/"), (directory,)) if value.startswith("DIR/") else None


def _with_value(word: str, value: Path | str | None) -> str:
    return f"{word.removesuffix(_value(word))}{value}" if value else word


def _settings_and_words(command: str, places: tuple[Path, ...]) -> tuple[dict[str, str], list[str]]:
    """Leading NAME=VALUE words, and the rest. A program's path needs no quotes if it exists."""
    for end in reversed([gap.start() for gap in re.finditer(r" |$", command)]):
        if "/" in command[:end] and _file(command[:end], places):
            rest = command[end:].strip()
            return {}, [command[:end], *(split_command(rest) if rest else [])]
    words, env = split_command(command), {}
    while len(words) > 1 and re.match(r"[A-Za-z_]\w*=", words[0]):
        variable, _, value = words.pop(0).partition("=")
        env[variable] = value
    return env, words


def _value(word: str) -> str:
    return word.partition("=")[2] if word.startswith("-") else word


def _file(text: str, places: tuple[Path, ...]) -> Path | None:
    paths = (place / os.path.expanduser(text) for place in places)  # noqa: PTH111 (Path's raises)
    return next((path for path in paths if is_file(str(path))), None)


def _folder(text: str, places: tuple[Path, ...]) -> Path:
    for place in places:
        if (folder := place / os.path.expanduser(text)).is_dir():  # noqa: PTH111
            return folder.resolve()
    raise InputError(f"DIR={text} is not a folder.", "Name the folder with the solver's files.")


def _program(name: str, word: str, places: tuple[Path, ...]) -> Path:
    on_path = None if "/" in word else shutil.which(word)
    program = Path(on_path).absolute() if on_path else _file(word, places)
    if program is None:
        remedy = "Install it, or give its path. If the path has spaces, put quotes round it."
        if word in WELL_KNOWN:
            from_debian = f"Install it: on Debian or Ubuntu, `sudo apt install {word}`."
            remedy = _HOW_TO_GET.get(word, from_debian)
        raise InputError(f"the solver {name} needs the program {word}, which is not here.", remedy)
    if not os.access(program, os.X_OK):
        raise InputError("this is not executable.", "Run `chmod +x` on it.", program)
    return program


def _digest(file: Path) -> str:
    try:
        with file.open("rb") as content:
            return hashlib.file_digest(content, "sha256").hexdigest()
    except OSError as error:
        raise InputError(f"it cannot be read: {error.strerror}.", path=file) from None
