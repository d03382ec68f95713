"""Completion and going to a definition.

The fields of `s` and the base's functions are read from the source itself: that is quick, gives a
field its comment, and finds what is not imported yet. Jedi answers whatever needs types inferred.
"""

import ast
import builtins
import keyword
import re
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import PurePosixPath
from typing import Any

from hacklab.code_help.draft import Draft, Position
from hacklab.common import folders
from hacklab.hacks.base import ROOT
from hacklab.hacks.tree import Tree
from hacklab.insight.source import CORE, STATE_CLASSES, class_named, declarations, parsed

NATIVE = f"{ROOT}native/__init__.py"
_WORD = re.compile(r"[^\W\d]\w*")
_NO_CODE = re.compile(r'(?s:""".*?""")|#.*|"[^"\n]*"')
_BUILT_IN = [name for name in dir(builtins) if name.islower() and not name.startswith("_")]


@dataclass(frozen=True)
class Name:
    name: str
    signature: str = ""
    """What follows the name where it is declared: its type, or its parameters and result."""
    about: str = ""
    path: str = ""
    line: int = 0
    module: str = ""
    """What to import it from, if it belongs to another module."""


def completions(draft: Draft, start: Position) -> list[Name]:
    """Every name that may begin at `start`. The editor narrows them as letters come."""
    before = draft.lines[start[0]][: start[1]]
    if re.search(r"(?<![\w.])s\.$", before) and draft.path.startswith(CORE):
        return list(_fields(draft.tree()))
    if before.endswith("."):
        return list(_inferred(draft, start))
    lines = draft.lines
    lines[start[0]] = before  # Without the word that is being typed.
    words = _WORD.findall(_NO_CODE.sub("", re.sub(r"\.\w+", "", "\n".join(lines))))
    defined = defined_names(draft)
    names = dict.fromkeys([*words, *defined, *keyword.kwlist, *_BUILT_IN])
    return [defined.get(name) or Name(name) for name in names]


def definition(draft: Draft, at: Position) -> Name | None:
    """Where the name at `at` is defined. It has no path if that is outside the solver."""
    for found in _script(draft).goto(at[0] + 1, at[1], follow_imports=True):
        file = found.module_path
        if file and file.is_relative_to(draft.folder):
            path = file.relative_to(draft.folder).as_posix()
            return Name(found.name, path=path, line=found.line or 1)
        return Name(found.name)
    words = (word for word in _WORD.finditer(draft.lines[at[0]]) if word.start() <= at[1])
    return next((defined_names(draft).get(w[0]) for w in words if at[1] <= w.end()), None)


def defined_names(draft: Draft) -> dict[str, Name]:
    """What the modules beside the draft define, and `native`. Its own names win."""
    tree, folder = dict(draft.tree()), PurePosixPath(draft.path).parent
    if not parsed(tree[draft.path]).body:
        tree[draft.path] = _without_broken_lines(draft)
    beside = (PurePosixPath(path) for path in tree if path.endswith(".py"))
    modules = {str(each): f".{each.stem}" for each in beside if each.parent == folder}
    modules.pop(f"{folder}/api.py", None)  # It imports all the others.
    modules.pop(draft.path, None)
    modules = {NATIVE: "." * len(folder.parts) + "native", **modules, draft.path: ""}
    return {
        each.name: each
        for path, module in modules.items()
        for each in _top_level(tree.get(path, b""), path, module)
    }


def _without_broken_lines(draft: Draft) -> bytes:
    """A line that is half typed should not hide the functions around it."""
    lines = draft.lines
    for _ in range(3):
        try:
            ast.parse("\n".join(lines))
        except SyntaxError as error:
            row = min(error.lineno or 1, len(lines)) - 1
            indent = lines[row][: len(lines[row]) - len(lines[row].lstrip())]
            lines[row] = f"{indent}pass"
        except (ValueError, RecursionError):
            break
    return "\n".join(lines).encode(errors="replace")


def _top_level(source: bytes, path: str, module: str) -> Iterator[Name]:
    for node in parsed(source).body:
        match node:
            case ast.FunctionDef(name):
                result = f" -> {ast.unparse(node.returns)}" if node.returns else ""
                signature, about = f"({ast.unparse(node.args)}){result}", ast.get_docstring(node)
            case ast.ClassDef(name):
                signature, about = "", ast.get_docstring(node)
            case ast.Assign([ast.Name(name)], value) | ast.AnnAssign(ast.Name(name), _, value):
                signature = f" = {ast.unparse(value)}" if value else ""
                about = _comment(source, node)
            case _:
                continue
        if not (module and name.startswith("_")):
            yield Name(name, signature, " ".join((about or "").split()), path, node.lineno, module)


def _fields(tree: Tree) -> Iterator[Name]:
    for path, owner in STATE_CLASSES.items():
        source = tree.get(path, b"")
        for name, node in declarations(class_named(source, owner)).items():
            match node.value:
                case ast.Call(ast.Name("option"), [_, ast.Constant(str(help)), *_]):
                    about = f"option: {help}"
                case _:
                    about = _comment(source, node)
            yield Name(name, f": {ast.unparse(node.annotation)}", about, path, node.lineno)


def _comment(source: bytes, node: ast.stmt) -> str:
    rest = source.splitlines()[(node.end_lineno or 1) - 1][node.end_col_offset :]
    return rest.decode(errors="replace").partition("#")[2].strip()


def _inferred(draft: Draft, start: Position) -> Iterator[Name]:
    for found in _script(draft).complete(start[0] + 1, start[1]):
        if found.name.startswith("_"):
            continue
        if found.type == "function":
            head, _, about = found.docstring().partition("\n\n")
            signature = head.partition("\n")[0].removeprefix(found.name)
            yield Name(found.name, signature, " ".join(about.split()))
        else:
            declared, _, about = found.get_line_code().strip().partition("#")
            kind = re.match(rf"{found.name}(:[^=]*)", declared)
            yield Name(found.name, kind[1].strip() if kind else "", about.strip())


def _script(draft: Draft) -> Any:
    import jedi

    jedi.settings.cache_directory = str(folders.cache("jedi"))
    return jedi.Script(
        draft.text,
        path=draft.folder / draft.path,
        project=jedi.Project(draft.folder, sys_path=[str(draft.folder)], smart_sys_path=False),
        environment=jedi.InterpreterEnvironment(),
    )
