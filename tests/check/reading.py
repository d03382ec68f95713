"""For reading what a check found."""

from pathlib import Path

import pytest

from hacklab.solvers.build.own_base import can_compile

CASES = Path(__file__).parent.parent / "cases" / "hacks"

compiling = pytest.mark.skipif(not can_compile(), reason="needs a C++ compiler")


def found(check, kind):
    (finding,) = (each for each in check.findings if each.kind is kind)
    return finding


def sources(finding):
    return [place.source for place in finding.places]
