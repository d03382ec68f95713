"""From a spelling to the source that it stands for, with its parts merged."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from pathlib import Path

from hacklab.common.errors import HackError, InputError, unknown_name
from hacklab.solvers.base import Base
from hacklab.solvers.hack import SUFFIXES, Hack, read_hack
from hacklab.solvers.hack_store import HackStore
from hacklab.solvers.header import Header
from hacklab.solvers.merge import merge
from hacklab.solvers.patched import Patched, apply_hack, merged_forward
from hacklab.solvers.spelling import BASE, is_file, parse_spelling, split_revision


def stacked(spelling: str, store: HackStore) -> Patched:
    """Conflicts are left in the tree, between markers. A part `base@ID` chooses the base."""
    parsed = parse_spelling(spelling, store.knows)
    bases = [part for part in parsed.parts if part.partition("@")[0] == BASE]
    base = _base(bases, store)
    parts = [_applied(part, base, store) for part in parsed.parts if part not in bases]
    return _merged(parts or [Patched(bases[0], base, base.tree)], base, parsed.options)


def conflict_error(patched: Patched, spelling: str) -> HackError:
    first, *others = patched.conflicts
    lines = first.marked.decode(errors="replace").splitlines()
    shown = "\n".join(f"    {line}" for line in [*lines[:40], *["…"] * (len(lines) > 40)])
    places = ", ".join(f"{conflict.path} line {conflict.line}" for conflict in others)
    return HackError(
        f"the parts of {patched.name} change the same lines:\n{shown}"
        + (f"\nThey also conflict at {places}." if others else ""),
        f"Run `hacklab new NAME --from {spelling}`, then `hacklab edit NAME`, and between "
        "<<<<<<< and >>>>>>> keep what you want.",
        first.path,
        first.line,
    )


def _base(parts: list[str], store: HackStore) -> Base:
    ids = {part.partition("@")[2] or store.bases.today.id for part in parts or [BASE]}
    base = store.bases.find(ids.pop())
    if base is None or ids:
        cause = f"there is no earlier base {'+'.join(parts)}."
        raise InputError(cause, "Name one base, by the id in a hack's header.")
    return base


def _applied(part: str, base: Base, store: HackStore) -> Patched:
    patched = apply_hack(part, _hack(part, store), store.bases, base)
    if patched.base is not base:
        store.notify(
            f"{part} conflicts with the changed base, so it runs on the one it was written for: "
            f"compare it with base@{patched.base.id}. "
            f"To bring it forward: hacklab new NAME --from {part}"
        )
    return patched


def _hack(part: str, store: HackStore) -> Hack:
    name, number = split_revision(part)
    if part in store.files():
        return store.current(part)
    if is_file(part) or "/" in part or part.lower().endswith(SUFFIXES):
        return read_hack(Path(part))
    if number is not None and name in (*store.files(), *store.remembered()):
        return store.history(name).read(number)
    if name in store.deleted():
        raise InputError(f"the hack {name} was deleted.", f"Run `hacklab restore {name}`.")
    raise unknown_name("hack", name, [BASE, *store.files()])


def _merged(parts: Sequence[Patched], base: Base, options: Mapping[str, str]) -> Patched:
    """All the parts at once. `options` override their headers' options."""
    if len({part.base.id for part in parts}) > 1:
        parts = [merged_forward(part, base) for part in parts]
    whole, *others = parts
    for part in others:
        merged = merge(whole.base.tree, whole.tree, part.tree, (whole.name, part.name))
        conflicts = whole.conflicts + part.conflicts + merged.conflicts
        whole = Patched(f"{whole.name}+{part.name}", whole.base, merged.tree, conflicts=conflicts)
    hacks = {name: hack for part in parts for name, hack in part.hacks.items()}
    return replace(whole, header=_joint_header(parts, options), hacks=hacks)


def _joint_header(parts: Sequence[Patched], chosen: Mapping[str, str]) -> Header:
    options: dict[str, str] = {}
    for part in parts:
        for name, value in part.header.options.items():
            if options.setdefault(name, value) != value and name not in chosen:
                spelling = "+".join(part.name for part in parts)
                raise HackError(
                    f"the parts of {spelling} set {name} to both {options[name]} and {value}.",
                    f"Choose one, as in {spelling}:{name}={value}",
                )

    def joined(key: str, separator: str) -> str:
        texts = (getattr(part.header, key) for part in parts)
        return separator.join(dict.fromkeys(filter(None, texts)))

    return Header(
        title=joined("title", " + "),
        author=joined("author", "; "),
        idea=joined("idea", "\n\n"),
        reference=joined("reference", "\n"),
        base=parts[0].base.id,
        options=options | dict(chosen),
    )
