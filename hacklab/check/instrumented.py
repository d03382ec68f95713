"""The copy of a hack that is fuzzed: its checked build, and one more function in its api.

The base has no option for its reduce interval, and compiled fields are closed to Python.
"""

import re
from dataclasses import replace
from functools import cached_property
from pathlib import Path
from threading import Event

from hacklab.check.lines import CORE
from hacklab.hacks.patched import Patched
from hacklab.solvers.build.own_base import Build

API = f"{CORE}api.py"
_HEAD = b"\n\n\ndef hurry_search(s: State, learnt_limit: int, jump: int) -> None:\n"
# A hack may have removed a field, so each line goes in only if its field is there.
_BODY = {
    b"next_heartbeat": b"    s.next_heartbeat = 0\n",
    b"learnt_limit": b"    s.learnt_limit = min(s.learnt_limit, learnt_limit)\n",
    b"conflict_limit": b"    s.conflict_limit += jump\n",
}
_END = b"    s.conflicts += jump\n"


def instrumented_tree(patched: Patched, compiled: bool, cancel: Event) -> Path:
    """The folder of the copy, made now if need be. No line of the hack changes its number."""
    state = patched.tree.get(f"{CORE}state.py", b"")
    body = [line for name, line in _BODY.items() if re.search(rb"\n +%b *:" % name, state)]
    api = b"".join([patched.tree.get(API, b""), _HEAD, *body, _END])
    build = _CoreOnly(replace(patched, tree={**patched.tree, API: api}), compiled, checked=True)
    build.make(cancel)
    return build.folder


class _CoreOnly(Build):
    @cached_property
    def units(self) -> dict[str, Path]:
        every = Build(self.patched, self.compiled, self.checked).units
        return {name: entry for name, entry in every.items() if name == "core"}
