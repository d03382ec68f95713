import shlex
from typing import NamedTuple

import pytest

from hacklab.cli.main import main
from tests.lab.conftest import lab  # noqa: F401


class Said(NamedTuple):
    code: int
    out: str
    err: str


@pytest.fixture
def hacklab(lab, capfd, monkeypatch):  # noqa: F811
    """Runs a command line in this process, in a lab that has the fake solvers."""
    monkeypatch.setenv("HACKLAB_DEBUG", "1")

    def run(line):
        try:
            code = main(shlex.split(line))
        except SystemExit as stop:
            code = stop.code
        return Said(code, *capfd.readouterr())

    return run
