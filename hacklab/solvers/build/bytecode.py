"""Byte-compiles a tree. A run may write nothing, so otherwise it would parse every module anew."""

import marshal
import py_compile
import shutil
import sys
import warnings
from importlib.util import MAGIC_NUMBER, cache_from_source, source_hash
from pathlib import Path

from hacklab.common import build_cache, folders
from hacklab.common.atomic import made_once
from hacklab.hacks.base import ROOT
from hacklab.hacks.patched import Patched
from hacklab.hacks.tree import Tree, content_id, tree_id, write_tree
from hacklab.solvers.build.step import fault_at

CONVERTER = f"{ROOT}build/signatures.py"
UNCHECKED_HASH = (1).to_bytes(4, "little")


def pristine(patched: Patched) -> Path:
    """The hack's base with its bytecode, in the cache and to be read only."""
    tree = patched.base.tree

    def make(draft: Path) -> None:
        write_tree(tree, draft)
        for path in tree:
            if path.endswith(".py"):
                _compile(draft, path, patched)
        _add_converting_code(draft, tree)

    entry = folders.cache("sources") / content_id(tree_id(tree), sys.version)
    return made_once(build_cache.use(entry), make)


def add_bytecode(folder: Path, patched: Patched) -> None:
    """`folder` holds the patched tree. Most of its files are the base's, and compiled already."""
    base = pristine(patched)
    for path, data in patched.tree.items():
        if path.endswith(".py") and patched.base.tree.get(path) != data:
            _compile(folder, path, patched)
        elif path.endswith(".py"):
            own = _bytecode_path(path)
            (folder / own).parent.mkdir(exist_ok=True)
            for file in (own, own.with_suffix(".declared.pyc")):
                if (base / file).exists():
                    shutil.copyfile(base / file, folder / file)


def _bytecode_path(path: str) -> Path:
    source = Path(path)
    return source.parent / "__pycache__" / Path(cache_from_source(source.name)).name


def _compile(folder: Path, path: str, patched: Patched) -> None:
    mode = py_compile.PycInvalidationMode.UNCHECKED_HASH
    target = folder / _bytecode_path(path)
    try:
        with warnings.catch_warnings(action="ignore"):
            py_compile.compile(str(folder / path), str(target), path, True, 0, mode)
    except py_compile.PyCompileError as error:
        line = getattr(error.exc_value, "lineno", None) or 1
        message = getattr(error.exc_value, "msg", None) or "Python cannot read this file"
        raise fault_at(patched, path, line, message) from None


def _add_converting_code(folder: Path, tree: Tree) -> None:
    """Interpreted, a unit runs with conversions added. An earlier base adds its own, or none."""
    from base_solver.build import signatures

    if tree.get(CONVERTER) != Path(signatures.__file__).read_bytes():
        return
    for path, data in tree.items():
        if path.endswith(".py") and f"{path.rpartition('/')[0]}/api.py" in tree:
            header = MAGIC_NUMBER + UNCHECKED_HASH + source_hash(data)
            code = marshal.dumps(signatures.converting_code(data, path))
            (folder / _bytecode_path(path).with_suffix(".declared.pyc")).write_bytes(header + code)
