"""The command line, spelt as MiniSat's is: -var-decay=0.9, -luby, -no-luby."""

from __future__ import annotations

from ..option_table import Option, find_option

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

USAGE = """\
usage: python -m base_solver [FLAGS] [FILE [RESULT]]

Decides the DIMACS formula in FILE (plain, gz, bz2 or xz), or on standard input. RESULT receives
SAT and a model, UNSAT or INDET. Exits with 10 (satisfiable), 20 (unsatisfiable) or 0 (unknown).

example: python -m base_solver -no-pre -var-decay=0.9 -proof=proof.drat formula.cnf"""

PROGRAM_OPTIONS = {
    option.name: option
    for option in (
        Option("track", "", "sat, mus, gmus, pb or parallel; else by the file's name"),
        Option("verb", 1, "0 the answer and counters only, 1 progress too, 2 more", low=0, high=2),
        Option("cpu-lim", 0, "CPU seconds allowed; 0 for no limit", low=0),
        Option("mem-lim", 0, "megabytes allowed; 0 for no limit", low=0),
        Option("dimacs", "", "write the preprocessed formula there, and stop"),
        Option("proof", "", "write a DRAT proof there"),
        Option("binary-proof", True, "write the proof in binary, not as text"),
        Option("interpreted", False, "run the Python source: slow, but open to a debugger"),
        Option("checked", False, "run the build that checks bounds and invariants"),
        Option("explain", False, "print each step of the search; runs interpreted"),
        Option("cores", 0, "members of a parallel run; 0 for one a core", low=0, high=1024),
        Option("members", "", "the file that lists them; else this solver, varied"),
        Option("share", True, "let them share clauses"),
    )
}


class BadUsage(ValueError):
    """Flags that a driver cannot follow: why, and what to do."""


def parse_flags(
    arguments: list[str], options: dict[str, Option]
) -> tuple[dict[str, Any], list[str]]:
    """The value of each option given, by name, and the other arguments."""
    values: dict[str, Any] = {}
    files: list[str] = []
    for index, argument in enumerate(arguments):
        if argument == "--":
            return values, files + arguments[index + 1 :]
        if argument == "-" or not argument.startswith("-"):
            files.append(argument)
            continue
        name, equals, text = argument.lstrip("-").partition("=")
        is_negated = not equals and name.startswith("no-") and name not in options
        option = find_option(options, name[3:] if is_negated else name)
        if not equals and not isinstance(option.default, bool):
            raise ValueError(f"{option.name} needs a value, as in -{option.name}=VALUE.")
        values[option.name] = option.parse(text) if equals else not is_negated
    return values, files


def help_text(solver_options: dict[str, Option]) -> str:
    lines = [USAGE]
    for title, options in (("program", PROGRAM_OPTIONS), ("solver", solver_options)):
        lines.append(f"\n{title} flags:")
        for name, option in options.items():
            if isinstance(option.default, bool):
                flag, values = f"-[no-]{name}", "on" if option.default else "off"
            elif isinstance(option.default, str):
                flag, values = f"-{name}=NAME", "none"
            else:
                flag, values = f"-{name}=N", f"{option.default:.10g}; {option.allowed}"
            lines.append(f"  {flag:20} {option.help}\n  {'':20} (default {values})")
    return "\n".join(lines)
