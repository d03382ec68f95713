"""`hacklab doctor`."""

import argparse

import hacklab
from hacklab.cli import arguments as shared
from hacklab.cli.parser import Commands, command
from hacklab.cli.streams import say_json


def add(commands: Commands) -> None:
    summary = "see whether this machine is fit for measuring"
    more = "Looks at the compiler, the sandbox, cores, memory, disk, load and timing noise."
    shared.add_json(command(commands, "doctor", run, summary, "hacklab doctor", more=more))


def run(arguments: argparse.Namespace) -> None:
    from hacklab.cli.printer import Printer

    findings = hacklab.Lab().doctor()
    if arguments.json:
        say_json([{**vars(finding), "ok": finding.ok} for finding in findings])
        return
    printer = Printer()
    for finding in findings:
        mark, style = ("ok  ", "") if finding.ok else ("note", "yellow")
        printer.line(f"{mark}  {finding.topic}: {finding.detail}", style)
        if finding.remedy:
            printer.line(finding.remedy, indent=8)
