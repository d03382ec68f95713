"""The text files of an exported package: its two scripts, its size and its description."""

import re
import shlex
from collections.abc import Iterable, Sequence

from hacklab.common.words import Dialect
from hacklab.hacks.patched import Patched
from hacklab.hacks.size import SIZE_LIMIT
from hacklab.solvers.portfolio import portfolio_text
from hacklab.solvers.portfolio_cores import Lineup

_DESIGN = "Saoudi, Lejemble, Baarir and Sopena, PL-PRS-BVA-KISSAT, SAT Competition 2024"
_BUILD_START = """\
#!/bin/sh
# Builds the solver. It needs no network.
set -e
cd "$(dirname "$0")"
"""
_BUILD_PYTHON = """\
# It needs a C++17 compiler (CXX), and Python 3.11 or later with its headers (PYTHON).
python=$("${PYTHON:-python3}" -c 'import os, sys; print(os.path.realpath(sys.executable))')
headers=$("$python" -c 'import sysconfig; print(sysconfig.get_path("include"))')
case $(uname -s) in
Darwin) linking="-undefined dynamic_lookup" ;; # Python's own symbols are found when it loads.
*) linking= ;;
esac
mkdir -p src/base_solver/built
for unit in %s; do
    ${CXX:-c++} %s $linking $CXXFLAGS \\
        -I"$headers" "generated/$unit.cpp" -o "src/base_solver/built/$unit.so"
done
"$python" -m compileall -q src
# An extension works only with the Python that it was built for.
echo "$python" > src/base_solver/built/python
"""
_RUN_START = """\
#!/bin/sh
# The answer goes to standard output and the proof to OUTDIR/proof.out. Exits 10, 20 or 0.
if [ $# -ne 2 ]; then
    echo "usage: run.sh INSTANCE OUTDIR" >&2
    exit 2
fi
src=$(CDPATH= cd -- "$(dirname -- "$0")/src" && pwd)
case $1 in -*) instance=./$1 ;; *) instance=$1 ;; esac
out=$2
mkdir -p -- "$out" || exit 2
"""
_RUN_PYTHON = """\
if [ ! -f "$src/base_solver/built/python" ]; then
    echo "run.sh: run build.sh first" >&2
    exit 2
fi
read -r python < "$src/base_solver/built/python"
PYTHONPATH=$src PYTHONHASHSEED=0 exec "$python" -B -P -S -m base_solver %s
"""
_RUN_MINISAT = """\
rm -f -- "$out/result"
%s | sed 's/^/c /'
case $(head -n 1 -- "$out/result" 2>/dev/null) in
SAT)
    echo "s SATISFIABLE"
    tail -n +2 -- "$out/result" | fold -s -w 76 | sed 's/^/v /'
    exit 10 ;;
UNSAT)
    echo "s UNSATISFIABLE"
    exit 20 ;;
esac
echo "s UNKNOWN"
"""
# Longest first, as one name can be part of another.
_IN_SHELL = {
    "BENCHNAMENOPATHNOEXT": '"$(basename -- "${instance%.*}")"',
    "BENCHNAMENOPATH": '"${instance##*/}"',
    "BENCHNAMENOEXT": '"${instance%.*}"',
    "RANDOMSEED": "1",
    "BENCHNAME": '"$instance"',
    "PROOFFILE": '"$out/proof.out"',
    "TIMELIMIT": '"${TIMELIMIT:-5000}"',
    "MEMLIMIT": '"${MEMLIMIT:-30000}"',
    "TIMEOUT": '"${TIMEOUT:-5000}"',
    "NBCORE": '"${NBCORE:-1}"',
    "TMPDIR": '"$out"',
    "DIR": '"$src"',
}


def python_build_script(units: Iterable[str], flags: str) -> str:
    """`flags` are this machine's. The script itself adds those that depend on the system."""
    portable = flags.replace(" -undefined dynamic_lookup", "")
    return _BUILD_START + _BUILD_PYTHON % (shlex.join(units), portable)


def other_build_script(command: str) -> str:
    return f"{_BUILD_START}cd src\n{command.strip()}\n"


def python_run_script(flags: Sequence[str]) -> str:
    return _RUN_START + _RUN_PYTHON % _shell_line([*flags, "-proof=PROOFFILE", "BENCHNAME"])


def portfolio_run_script(flags: Sequence[str], cores: int) -> str:
    defaults = f'# 0 means all cores, and no limit.\n: "${{NBCORE:={cores}}}" "${{MEMLIMIT:=0}}"\n'
    line = _shell_line([*flags, "-cores=NBCORE", "-proof=PROOFFILE", "BENCHNAME"])
    return _RUN_START + defaults + _RUN_PYTHON % line


def other_run_script(template: Sequence[str], dialect: Dialect) -> str:
    named = any("BENCHNAME" in word for word in template)
    line = _shell_line(template if named else [*template, "BENCHNAME"])
    return _RUN_START + (_RUN_MINISAT % line if dialect == "minisat" else f"exec {line}\n")


def size_text(patched: Patched) -> str:
    rows = "".join(f"{size:6}  {path}\n" for path, size in patched.sizes.items())
    side = "below" if patched.size < SIZE_LIMIT else "NOT below"
    return (
        "Edit distance from the base, white space left out:\n"
        f"{rows}{patched.size:6}  in all, which is {side} the limit of {SIZE_LIMIT}\n"
    )


def description(name: str, patched: Patched, results: str, problems: Sequence[str]) -> str:
    header = patched.header
    base = "the solver in `src/`" if patched.base.other else "a Python port of MiniSat 2.2.0"
    settings = ", ".join(f"`{option}={value}`" for option, value in header.options.items())
    sections = {
        "Idea": header.idea or "TO DO: say what the hack changes, and why that should help.",
        "Implementation": f"{name} is a change to {base}; `{name}.diff` holds all of it."
        + (f" It runs with {settings}." if settings else "")
        + f"\n\n{_verbatim(size_text(patched))}",
        **_findings(results, problems),
        "References": header.reference or "TO DO: cite the work that the idea comes from.",
    }
    return _document(header.title or name, header.author, sections)


def portfolio_description(lineup: Lineup, results: str, problems: Sequence[str]) -> str:
    portfolio = lineup.portfolio
    hacks = {name: hack.header for one in lineup.sources for name, hack in one.hacks.items()}
    sections = {
        "Idea": "TO DO: say why these members should do well together.",
        "Implementation": "Each core runs a member, which is a changed Python port of MiniSat "
        "2.2.0; the `.diff` files hold all changes. The first answer ends all, and an UNSAT "
        f"answer has one DRAT proof.\n\n{_verbatim(portfolio_text(portfolio))}",
        **_findings(results, problems),
        "References": "\n\n".join(
            [_DESIGN, *filter(None, (header.reference.strip() for header in hacks.values()))]
        ),
    }
    return _document(portfolio.title or lineup.name, "", sections)


def _findings(results: str, problems: Sequence[str]) -> dict[str, str]:
    return {
        "Results": _verbatim(results) if results.strip() else "TO DO: run `hacklab bench`.",
        "Known problems": _verbatim("\n".join(problems)) if problems else "",
    }


def _document(title: str, author: str, sections: dict[str, str]) -> str:
    return (
        f"# {title}\n\n{author or 'TO DO: authors'}, TO DO: affiliation\n\n"
        "*A draft. The SAT Competition asks for a PDF of 1 or 2 pages in IEEE style.*\n"
        + "".join(f"\n## {heading}\n\n{text}\n" for heading, text in sections.items() if text)
    )


def _verbatim(text: str) -> str:
    return "\n".join(f"    {line}".rstrip() for line in text.strip("\n").splitlines())


def _shell_line(template: Sequence[str]) -> str:
    """The command for sh: placeholders become variables, and all else is quoted."""
    pieces = (filter(None, re.split(f"({'|'.join(_IN_SHELL)})", word)) for word in template)
    words = ("".join(_IN_SHELL.get(piece) or shlex.quote(piece) for piece in w) for w in pieces)
    return " ".join(word or "''" for word in words)
