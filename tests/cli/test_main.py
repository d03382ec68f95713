import argparse
import re
import shlex
import subprocess
import sys
from pathlib import Path

import pytest

from hacklab.cli.main import make_parser
from tests.cli.processes import started

MANUAL = Path(__file__).parents[2] / "docs" / "commands.md"


def parsers(parser):
    yield parser
    for action in parser._actions:
        if isinstance(action, argparse._SubParsersAction):
            for each in action.choices.values():
                yield from parsers(each)


@pytest.mark.parametrize("parser", parsers(make_parser()), ids=lambda parser: parser.prog)
def test_help_fits_and_has_examples_that_parse_and_the_manual_has_it_all(parser, monkeypatch):
    monkeypatch.setenv("COLUMNS", "80")
    assert max(map(len, parser.format_help().splitlines())) <= 80
    examples = re.findall(r"hacklab ((?:\S| (?![ |]))+?)(?:\)\"|$|  | \|)", parser.epilog, re.M)
    assert examples
    for example in examples:
        if "--help" not in example:
            make_parser().parse_line(shlex.split(example))
    manual = MANUAL.read_text()
    flags = [flag for flag in parser._option_string_actions if flag not in ("-h", "--help")]
    assert [word for word in (parser.prog, *flags) if word not in manual] == []


def test_help_imports_nothing_heavy():
    code = "import sys, hacklab.cli.main as m; m.main([]); print(*sys.modules, file=sys.stderr)"
    done = subprocess.run([sys.executable, "-c", code], capture_output=True, text=True, check=True)
    assert "bench" in done.stdout
    heavy = {"rich", "yaml", "numpy", "textual", "argcomplete", "sqlite3", "hacklab.lab"}
    assert heavy.isdisjoint(done.stderr.split())


@pytest.mark.parametrize(
    ("line", "mention"),
    [
        ("bnech twin", "'bench'"),
        ("help bench", "`hacklab --help`?"),
        ("version", "`hacklab --version`?"),
        ("suites subste", "'subset'"),
        ("bench twin --timout 3", "--timeout?"),
        ("bench twim", "'twin'"),
        ("bench twin --suite smoek", "'smoke'"),
        ("bench twin --timeout inf", "a number above 0"),
        ("bench twin --jobs 0", "from 1 up"),
        ("bench twin --seed 99999999999", "Choose from 0"),
        ("bench twin --solver cad", "NAME=COMMAND"),
        ("bench twin --solver a=x --solver a=y", "twice"),
        ("bench base --sweep rfrist=1,2", "'rfirst'"),
        ("bench twin --scheduler slurm", "no Slurm queue"),
        ("bench", "SOLVER"),
        ("list more", "too many"),
        ("compare twin", "no runs are stored"),
        ("solve missing.cnf", "missing.cnf"),
        ("verify units/units1.cnf", "--output"),
        ("new ../out", "cannot be the name"),
        ("fetch", "what to fetch"),
        ("suites subset a smoke --clauses 9..1", "a range like"),
    ],
)
def test_bad_usage_gets_one_message_and_exit_code_2(hacklab, line, mention):
    said = hacklab(line)
    assert (said.code, said.out) == (2, "")
    assert said.err.startswith("error: ")
    assert mention in said.err


def test_a_fault_of_hacklabs_own_is_no_traceback(hacklab, monkeypatch):
    monkeypatch.delenv("HACKLAB_DEBUG")
    monkeypatch.setattr("hacklab.lab.lab.Lab.suites", lambda _: 1 / 0)
    said = hacklab("suites")
    assert said.code == 70
    assert "ZeroDivisionError" in said.err
    assert "Traceback" not in said.err


def test_a_closed_pipe_ends_it_quietly(lab):
    with started("suites") as process:
        process.stdout.close()
        assert process.stderr.read() == b""
        assert process.wait() == 141


@pytest.mark.parametrize(
    ("typed", "whole"),
    [("bench min", "mine"), ("bench lbd+min", "lbd+mine"), ("edit mine resta", "restart.py")],
)
def test_the_shell_completes_hacks_stacks_and_files(hacklab, lab, typed, whole):
    assert "complete " in hacklab("completion bash").out
    hacklab("new mine")
    line, answer = f"hacklab {typed}", lab.root / "completions"
    env = {"_ARGCOMPLETE": "1", "COMP_LINE": line, "COMP_POINT": str(len(line))}
    with started(env=env | {"_ARGCOMPLETE_STDOUT_FILENAME": str(answer)}) as process:
        assert process.wait() == 0
    assert answer.read_text().split() == [whole]
