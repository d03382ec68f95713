"""argparse, with examples in every help text and a suggestion for every slip."""

import argparse
import math
import textwrap
from collections.abc import Callable, Sequence
from difflib import get_close_matches
from typing import TYPE_CHECKING, Any, NoReturn

from hacklab.common.errors import InputError, unknown_name

if TYPE_CHECKING:
    Commands = argparse._SubParsersAction["Parser"]
else:
    Commands = argparse._SubParsersAction

Handler = Callable[[argparse.Namespace], int | None]

# Commands of other tools, which no spelling would match with ours.
_MEANT = {
    "help": "hacklab --help",
    "version": "hacklab --version",
    "tui": "hacklab",
    "run": "hacklab bench",
    "diff": "hacklab show",
    "test": "hacklab check",
}


class Formatter(argparse.RawDescriptionHelpFormatter):
    """Wraps prose and leaves indented lines, the examples, as they are."""

    def add_argument(self, action: argparse.Action) -> None:
        super().add_argument(action)
        if isinstance(action, argparse._SubParsersAction):  # argparse forgets their indent.
            self._action_max_length += self._indent_increment

    def _fill_text(self, text: str, width: int, indent: str) -> str:
        lines = text.splitlines()
        return "\n".join(
            line if line.startswith(" ") else textwrap.fill(line, width) for line in lines
        )


class Parser(argparse.ArgumentParser):
    def __init__(self, **settings: Any) -> None:
        # An abbreviation in a script would break as soon as a new option shared its prefix.
        super().__init__(**settings, formatter_class=Formatter, allow_abbrev=False)
        self.set_defaults(parser=self)

    def error(self, message: str) -> NoReturn:
        raise InputError(f"{message}.", f"`{self.prog} --help` shows how to use it.")

    def _check_value(self, action: argparse.Action, value: Any) -> None:
        if action.choices is not None and value not in action.choices:
            error = unknown_name(action.dest.replace("_", " "), value, action.choices)
            if action.dest == "command" and value in _MEANT:
                raise InputError(error.cause, f"Did you mean `{_MEANT[value]}`?")
            raise error

    def parse_line(self, words: Sequence[str] | None) -> argparse.Namespace:
        arguments, left = self.parse_known_args(words)
        command: Parser = arguments.parser
        if options := [word.partition("=")[0] for word in left if word.startswith("-")]:
            command._refuse_option(options[0])
        if left and getattr(arguments, "solvers", None) is not None:
            arguments.solvers += left  # Solvers may also follow the options.
        elif left:
            command.error(f"{left[0]!r} is one argument too many")
        return arguments

    def _refuse_option(self, option: str) -> NoReturn:
        problem = f"`{self.prog}` has no option {option}"
        if close := get_close_matches(option, self._option_string_actions, n=1, cutoff=0.7):
            raise InputError(f"{problem}.", f"Did you mean {close[0]}?")
        self.error(problem)


def command(
    commands: Commands, name: str, run: Handler, summary: str, *examples: str, more: str = ""
) -> Parser:
    """Add a command. `summary` is its line in the list of commands; `more` follows in its help."""
    parser = commands.add_parser(
        name,
        help=summary,
        description=f"{summary[0].upper()}{summary[1:]}. {more}",
        epilog="\n".join(["examples:", *(f"  {example}" for example in examples)]),
    )
    parser.set_defaults(run=run)
    return parser


def whole(least: int) -> Callable[[str], int]:
    def parse(text: str) -> int:
        try:
            if (number := int(text)) >= least:
                return number
        except ValueError:
            pass
        raise argparse.ArgumentTypeError(f"expected a whole number from {least} up, found {text!r}")

    return parse


def seconds(text: str) -> float:
    try:
        if 0 < (number := float(text)) < math.inf:
            return number
    except ValueError:
        pass
    raise argparse.ArgumentTypeError(f"expected seconds, a number above 0, found {text!r}")


def assignment(form: str) -> Callable[[str], tuple[str, str]]:
    """Reads NAME=VALUE; `form` is how the help spells it."""

    def parse(text: str) -> tuple[str, str]:
        name, _, value = text.partition("=")
        if not (name.strip() and value.strip()):
            raise argparse.ArgumentTypeError(f"expected {form}, found {text!r}")
        return name.strip(), value.strip()

    return parse
