"""What deserves a look in a hack's source, because neither its size nor its runs would show it.

These are hints for a reader. They accuse nobody, and a determined cheat can get past them.
"""

import ast
import re
from collections import Counter
from collections.abc import Callable, Iterator

from hacklab.hacks.base import ROOT
from hacklab.hacks.patched import Patched
from hacklab.hacks.syntax import parsed
from hacklab.hacks.tree import changed_paths

SEARCH = f"{ROOT}core/"
LONG_BLANK = 32  # characters of white space in a row
MUCH_BLANK = 200  # in one string that is mostly white space
MOST_PLACES = 3

_RUNS_TEXT = ("exec", "eval", "compile", "__import__")
_HANDLES_COUNTERS = re.compile("counters|signature|statistics|conflicts", re.IGNORECASE)
_PRINTED_COUNTERS = re.compile(r"(counters|signature)\s*:")


def remarks(patched: Patched) -> list[str]:
    """A sentence for each kind of thing that a teacher should read before trusting a mark."""
    said = []
    if places := _places(patched, _runs_text):
        said.append(f"It can run text as code, by exec, eval or the like ({places}).")
    if places := _places(patched, _hides_in_blanks):
        said.append(
            f"It has long runs of white space inside a string ({places}). "
            "The size rule does not count them, and they can hide code or data."
        )
    if changes_counters(patched):
        said.append("It changes how the counters are kept or printed, so they are not used.")
    outside = [path for path in _changed(patched) if not path.startswith(SEARCH)]
    if outside and not patched.base.other:
        said.append(f"It changes files outside the search ({_few(outside)}).")
    return said


def changes_counters(patched: Patched) -> bool:
    """Whether the counters that its runs print may be other than the work that they did."""
    if patched.base.other:
        return False
    paths = _changed(patched)
    old = {path: parsed(patched.base.tree.get(path, b"")) for path in paths}
    new = {path: parsed(patched.tree.get(path, b"")) for path in paths}
    outside = (path for path in paths if not path.startswith(SEARCH))
    return (
        any(_counter_code(old[path]) != _counter_code(new[path]) for path in outside)
        or _miscounts(_conflict_writes(*old.values()), _conflict_writes(*new.values()))
        or bool(_places(patched, _prints_counters))
    )


def _changed(patched: Patched) -> list[str]:
    return sorted(changed_paths(patched.base.tree, patched.tree))


def _counter_code(module: ast.Module) -> set[str]:
    """The functions and other statements that speak of counters, without their layout."""
    parts = (
        part
        for node in module.body
        for part in (node.body if isinstance(node, ast.ClassDef) else [node])
    )
    return {text for text in map(_code, parts) if _HANDLES_COUNTERS.search(text)}


def _conflict_writes(*modules: ast.Module) -> Counter[str]:
    """The statements that assign to the count of conflicts."""
    return Counter(
        _code(node)
        for module in modules
        for node in ast.walk(module)
        if isinstance(node, ast.Assign | ast.AugAssign)
        and any(
            isinstance(part, ast.Attribute)
            and part.attr == "conflicts"
            and isinstance(part.ctx, ast.Store)
            for part in ast.walk(node)
        )
    )


def _code(node: ast.AST) -> str:
    try:
        return ast.unparse(node)
    except (RecursionError, ValueError):
        return "conflicts, for all that can be told"


def _miscounts(old: Counter[str], new: Counter[str]) -> bool:
    """An honest hack may move the line that counts a conflict, or count further conflicts."""
    return bool(new.keys() - old.keys() - {"s.conflicts += 1"} or old - new)


def _runs_text(node: ast.AST) -> bool:
    if isinstance(node, ast.Name):
        return node.id in _RUNS_TEXT
    if isinstance(node, ast.alias):
        return node.name in ("exec", "eval")
    return getattr(node, "attr", None) in ("exec", "eval") or _text(node) in ("exec", "eval")


def _hides_in_blanks(node: ast.AST) -> bool:
    text = _text(node)
    blanks = len(re.findall(r"\s", text))
    is_mostly_blank = blanks >= MUCH_BLANK and 2 * blanks > len(text)
    return is_mostly_blank or bool(re.search(rf"\s{{{LONG_BLANK}}}", text))


def _prints_counters(node: ast.AST) -> bool:
    return bool(_PRINTED_COUNTERS.search(_text(node))) and _text(node).lstrip().startswith("c ")


def _text(node: ast.AST) -> str:
    value = node.value if isinstance(node, ast.Constant) else None
    if isinstance(value, bytes):
        return value.decode("latin-1")
    return value if isinstance(value, str) else ""


def _places(patched: Patched, is_suspect: Callable[[ast.AST], bool]) -> str:
    lines = sorted({place for place, node in _own_nodes(patched) if is_suspect(node)})
    return _few([f"{path}:{line}" for path, line in lines])


def _own_nodes(patched: Patched) -> Iterator[tuple[tuple[str, int], ast.AST]]:
    """What lies at least partly on the hack's own lines, each with its file and first line."""
    for path, own in patched.own_lines.items():
        for node in ast.walk(parsed(patched.tree.get(path, b""))):
            if isinstance(node, ast.Name | ast.Attribute | ast.alias | ast.Constant):
                lines = range(node.lineno, (node.end_lineno or node.lineno) + 1)
                if not own.isdisjoint(lines):
                    yield (path, node.lineno), node


def _few(items: list[str]) -> str:
    more = len(items) - MOST_PLACES
    return ", ".join(items[:MOST_PLACES]) + (f" and {more} more" if more > 0 else "")
