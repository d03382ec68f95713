"""Finds the names that a file uses without importing them, and writes their import lines."""

import builtins
import math
import re
import symtable
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from hacklab.code_help.draft import Draft
from hacklab.code_help.names import Name, defined_names
from hacklab.common.errors import InputError

_FROM = re.compile(r"^from (\S+) import (\([^)]*\)|[^#\n]*?)( *#.*)?$", re.MULTILINE)
_DOCSTRING = re.compile(r'(?:#.*\n|\n)*"""(?s:.*?)""".*\n')


@dataclass(frozen=True)
class Edit:
    """Put `lines` in place of the rows from `start` up to, and without, `end`."""

    start: int
    end: int
    lines: str


def missing_imports(draft: Draft) -> tuple[list[Name], list[str]]:
    """The undefined names that an import would define, and those that none would."""
    try:
        table = symtable.symtable(draft.text, draft.path, "exec")
    except (SyntaxError, ValueError) as error:
        cause, line = (
            f"Python cannot read this line: {getattr(error, 'msg', error)}.",
            getattr(error, "lineno", None),
        )
        raise InputError(cause, "Mend it, then try again.", draft.path, line) from None
    bound = {symbol.get_name() for symbol in table.get_symbols() if symbol.is_local()}
    missing = sorted(set(_globals_used(table)) - bound - set(dir(builtins)))
    known = {name: Name(name, module="math") for name in dir(math) if len(name) > 1}
    known |= defined_names(draft)
    return [known[name] for name in missing if name in known], [
        name for name in missing if name not in known and not name.startswith("__")
    ]


def import_edit(text: str, name: Name) -> Edit | None:
    """None if it is imported already. The rest of the file need not be valid Python."""
    imports = list(_FROM.finditer(text))
    for found in imports:
        if found[1] == name.module:
            names = [each.strip() for each in re.sub(r"#.*|[()]", "", found[2]).split(",")]
            if name.name in names:
                return None
            listed = ", ".join(sorted({*filter(None, names), name.name}, key=_order))
            line = f"from {name.module} import {listed}{found[3] or ''}\n"
            return Edit(_row(text, found.start()), _row(text, found.end()) + 1, line)
    line = f"from {name.module} import {name.name}\n"
    row, before, after = _place_for(name.module, text, imports)
    return Edit(row, row, "\n" * before + line + "\n" * after)


def _place_for(module: str, text: str, imports: Sequence[re.Match[str]]) -> tuple[int, bool, bool]:
    """A row, and whether it needs a blank line before or after. Python's own modules come first."""
    alike = [found for found in imports if found[1].startswith(".") == module.startswith(".")]
    if later := next((found for found in alike if found[1] > module), None):
        return _row(text, later.start()), False, False
    if alike or (imports and module.startswith(".")):
        return _row(text, (alike or imports)[-1].end()) + 1, not alike, False
    if imports:
        return _row(text, imports[0].start()), False, True
    docstring = _DOCSTRING.match(text)
    return _row(text, docstring.end()) if docstring else 0, bool(docstring), not docstring


def _row(text: str, offset: int) -> int:
    return text.count("\n", 0, offset)


def _order(name: str) -> tuple[bool, bool, str]:
    """Constants, classes, then functions, as in the base."""
    return not name.isupper(), not name[0].isupper(), name


def _globals_used(table: symtable.SymbolTable) -> Iterator[str]:
    used = (each for each in table.get_symbols() if each.is_global() and each.is_referenced())
    yield from (symbol.get_name() for symbol in used)
    for child in table.get_children():
        yield from _globals_used(child)
