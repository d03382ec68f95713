"""Each shipped hack is a fit entry for the Hack track, and a plain diff."""

import re
import shutil
import subprocess

import pytest

from base_solver.build.layout import Layout
from base_solver.build.sources import read_unit
from base_solver.build.translate import translate
from hacklab.solvers.size import SIZE_LIMIT
from hacklab.solvers.tree import read_tree, write_tree
from tests.base_solver.formulas import ROOT
from tests.hacks.shipped import NAMES


def core_of(tree):
    return {path: data for path, data in tree.items() if path.startswith("base_solver/core/")}


@pytest.mark.parametrize("command", [("git", "apply"), ("patch", "-p1", "--fuzz=0", "-i")])
@pytest.mark.parametrize("name", NAMES)
def test_it_applies_with_the_usual_tools(library, name, command, tmp_path, monkeypatch):
    if not shutil.which(command[0]):
        pytest.skip(f"needs {command[0]}")
    monkeypatch.setenv("GIT_CEILING_DIRECTORIES", str(tmp_path.parent))
    patched = library.patched(name)
    write_tree(core_of(patched.base.tree), tmp_path)
    subprocess.run([*command, ROOT / "hacks" / f"{name}.patch"], cwd=tmp_path, check=True)
    assert read_tree(tmp_path) == core_of(patched.tree)


@pytest.mark.parametrize("name", NAMES)
def test_it_has_a_full_header_and_is_honest_about_its_size(library, name):
    patched = library.patched(name)
    header = patched.header
    assert all((header.title, header.author, header.base))
    assert "\n\n" in header.idea
    assert re.search(r"\b(19|20)\d\d\b", header.reference)
    assert (patched.size >= SIZE_LIMIT) == ("over the size limit" in header.idea)
    assert patched.size < SIZE_LIMIT or name in ("mab", "chrono")
    for path, lines in patched.own_lines.items():
        assert all(len(patched.source_line(path, line)) <= 100 for line in lines)


@pytest.mark.parametrize("name", NAMES)
def test_it_translates(library, name):
    source = library.source(name)
    modules = read_unit(source, "core")
    assert " search(" in translate(source, modules, Layout(modules), checked=False).text()


def test_the_catalogue_lists_just_the_shipped_hacks():
    page = (ROOT / "docs" / "catalogue.md").read_text()
    assert sorted(re.findall(r"^\| \[`([\w-]+)`\]\(\.\./hacks/\1\.patch\)", page, re.M)) == NAMES
