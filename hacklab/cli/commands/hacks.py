"""`hacklab new`, `edit`, `list` and `show`: writing and reading hacks."""

import argparse
import shlex
from dataclasses import replace
from typing import TYPE_CHECKING

import hacklab
from hacklab.cli import arguments as shared
from hacklab.cli.parser import Commands, command
from hacklab.cli.streams import harmless, say, say_json, shown, warn

if TYPE_CHECKING:
    from hacklab.hacks.collection import Entry

_DIFF_STYLES = {
    "+++": "bold",
    "---": "bold",
    "diff": "bold",
    "@@": "cyan",
    "+": "green",
    "-": "red",
}


def add(commands: Commands) -> None:
    parser = command(
        commands,
        "new",
        new,
        "start a hack",
        "hacklab new mine",
        "hacklab new my-lbd --from lbd",
        "hacklab new both --from lbd+tiers",
        more="It gets a work tree of plain files, which any editor may change. A stack that "
        "conflicts is resolved here: the new hack has both sides between markers.",
    )
    parser.add_argument("name", metavar="NAME", help="letters, digits, - and _")
    help = "start from this hack, revision or stack, not from the base"
    source = parser.add_argument("--from", dest="source", metavar="HACK", help=help)
    shared.completing(source, shared.hacks)
    for part in ("title", "author", "idea"):
        parser.add_argument(f"--{part}", metavar="TEXT", help=f"the {part} in its header")

    parser = command(
        commands,
        "edit",
        edit,
        "change a hack in $EDITOR",
        "hacklab edit mine",
        "hacklab edit mine restart",
        'code "$(hacklab edit mine --path)"',
    )
    shared.add_hack(parser)
    file = parser.add_argument("file", nargs="?", metavar="FILE", help="the solver's file to open")
    shared.completing(file, _core_files)
    parser.add_argument("--path", action="store_true", help="only print the work tree's folder")

    shared.add_json(command(commands, "list", list_hacks, "list the hacks", "hacklab list"))

    summary = "print a hack's idea, diff and size"
    parser = command(commands, "show", show, summary, "hacklab show lbd", "hacklab show lbd+ema")
    shared.add_hack(parser)


def _core_files() -> list[str]:
    from importlib.resources import files

    core = files("base_solver") / "core"
    return [each.name for each in core.iterdir() if not each.name.startswith("_")]


def new(arguments: argparse.Namespace) -> None:
    collection, name = hacklab.Lab().hacks, arguments.name
    tree = collection.new(name, arguments.source)
    given = {part: getattr(arguments, part) for part in ("title", "author", "idea")}
    if given := {part: text for part, text in given.items() if text}:
        collection.describe(name, replace(collection.entry(name).header, **given))
    say(f"Made {shown(collection.entry(name).path)}. Its files are in {shown(tree)}")
    _say_next(name, "edit", "check", "bench")


def _say_next(name: str, *commands: str) -> None:
    say("Next: " + "\n      ".join(f"hacklab {each} {shlex.quote(name)}" for each in commands))


def edit(arguments: argparse.Namespace) -> None:
    from hacklab.hacks.size import SIZE_LIMIT

    lab, name = hacklab.Lab(), arguments.name
    if arguments.path:
        print(lab.hacks.work_tree(name))
        return
    lab.edit(name, arguments.file)
    entry = lab.hacks.entry(name)
    if entry.problem:
        raise entry.problem
    say(f"{name}: size {entry.size} / {SIZE_LIMIT}, in {shown(entry.path)}")
    _say_next(name, "check", "bench")


def list_hacks(arguments: argparse.Namespace) -> None:
    lab = hacklab.Lab()
    entries = lab.hacks.entries()
    if arguments.json:
        say_json([_as_json(entry) for entry in entries])
    else:
        _list_as_table(entries, lab.portfolios.names())
    for entry in entries:
        if entry.problem:
            warn(entry.problem)


def _as_json(entry: "Entry") -> dict[str, object]:
    return {
        "name": entry.name,
        "title": entry.header.title,
        "edit_distance": entry.size,
        "author": entry.header.author,
        "shipped": entry.shipped,
        "path": str(entry.path),
        "problem": entry.problem and str(entry.problem),
    }


def _list_as_table(entries: "list[Entry]", portfolios: list[str]) -> None:
    from hacklab.cli.printer import Printer
    from hacklab.hacks.size import SIZE_LIMIT
    from hacklab.results.display.numbers import one_line
    from hacklab.results.display.tables import Cell, Table

    def size(entry: "Entry") -> Cell:
        if entry.size is None:
            return Cell("broken", 0, "wrong")
        over = entry.size >= SIZE_LIMIT
        return Cell(f"{'over: ' * over}{entry.size}", entry.size, "wrong" * over)

    rows = [
        [
            Cell(one_line(entry.name)),
            size(entry),
            Cell("shipped" if entry.shipped else "this lab"),
            Cell(one_line(entry.header.title)),
        ]
        for entry in sorted(entries, key=lambda entry: not entry.shipped)
    ]
    printer = Printer()
    if rows:
        printer.table(Table(["hack", "size", "from", "title"], rows))
    if portfolios:
        printer.line(one_line(f"Portfolios, for several cores: {', '.join(portfolios)}"))
    printer.command(
        "Next: ", "hacklab show NAME · hacklab bench NAME · " * bool(rows) + "hacklab new NAME"
    )


def show(arguments: argparse.Namespace) -> None:
    from rich.text import Text

    from hacklab.cli.printer import Printer
    from hacklab.hacks.size import SIZE_LIMIT

    patched, printer = hacklab.Lab().hacks.patched(arguments.name), Printer()
    header = patched.header
    printer.line(": ".join(filter(None, (patched.name, header.title))), "bold", indent=0)
    options = ", ".join(f"{name}={value}" for name, value in header.options.items())
    for lead, text in (("By ", header.author), ("\n", header.idea), ("\nSee: ", header.reference)):
        if text:
            printer.line(lead + text, indent=0)
    if options:
        printer.line(f"\nOptions: {options}", indent=0)
    printer.line()
    for line in harmless(patched.diff.decode(errors="replace")).split("\n") if patched.diff else ():
        style = next((each for start, each in _DIFF_STYLES.items() if line.startswith(start)), "")
        printer.console.print(Text(line, style), soft_wrap=True)
    if not patched.diff:
        printer.line("It changes no line of the base.", indent=0)
    over = ", which is over the limit" if patched.size >= SIZE_LIMIT else ""
    printer.line(f"Size: {patched.size} / {SIZE_LIMIT}{over}", "bold", indent=0)
    for path, size in patched.sizes.items():
        printer.line(f"{size:>5}  {path}")
