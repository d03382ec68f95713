"""Shows a profile or a trace. The conclusions come last, where a terminal leaves the eye."""

import shutil

from rich.text import Text

from hacklab.cli.printer import INDENT, Printer
from hacklab.cli.streams import encodable
from hacklab.insight.profile import display
from hacklab.insight.profile.shares import Profile
from hacklab.insight.trace import text_plots
from hacklab.insight.trace.sentences import sentences
from hacklab.insight.trace.tracing import Trace

MOST_FUNCTIONS, MOST_LINES = 10, 6
STYLES = {"hack": "bold cyan", "base": "yellow", "axis": "dim", "title": "bold"}
_IN_ASCII = str.maketrans("─│╭╮╰╯┤└•", "-|++++++o")


def show_profile(profile: Profile) -> None:
    printer = Printer()
    lines = display.line_table(profile, MOST_LINES)
    for table in (display.phase_table(profile), display.function_table(profile, MOST_FUNCTIONS)):
        printer.table(table)
        printer.line()
    if lines.rows:
        printer.table(lines)
        printer.line()
    printer.line(display.method(profile), "dim")
    for sentence in display.conclusions(profile):
        printer.line(sentence)


def show_trace(trace: Trace) -> None:
    printer = Printer()
    rows = text_plots.plots(trace, shutil.get_terminal_size().columns - INDENT - 1)
    letters = {} if encodable("╭") == "╭" else _IN_ASCII
    for row in [*rows, text_plots.legend(trace), []] if rows else ():
        spans = ((encodable(text.translate(letters)), STYLES[role]) for text, role in row)
        printer.text(Text.assemble(*spans))
    for sentence in sentences(trace):
        printer.line(sentence)
