"""From a spelling to the source that it stands for, with its parts merged."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from pathlib import Path

from hacklab.common.errors import HackError, InputError, unknown_name
from hacklab.hacks.base import Base
from hacklab.hacks.diff.merge import merge
from hacklab.hacks.hack import SUFFIXES, Hack, read_hack
from hacklab.hacks.header import Header
from hacklab.hacks.patched import Patched, applied_to, apply_hack, moved_to
from hacklab.hacks.spelling import BASE, is_file, parse_spelling, split_revision
from hacklab.hacks.storage.store import HackStore


def stacked(spelling: str, store: HackStore) -> Patched:
    """Conflicts are left in the tree, between markers. A part `base@ID` chooses the base."""
    parsed = parse_spelling(spelling, store.knows)
    bases = [part for part in parsed.parts if part.partition("@")[0] == BASE]
    base = _base(bases, store)
    parts = [_applied(part, base, store) for part in parsed.parts if part not in bases]
    if len({part.base.id for part in parts}) > 1:
        parts = _on_one_base(parts, base, store)
    return _merged(parts or [Patched(bases[0], base, base.tree)], parsed.options)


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
    """A shipped hack that cannot go back to a released base is taken from that release."""
    patched = apply_hack(part, _hack(part, store), store.bases, base)
    if patched.base.id != base.id and store.is_shipped(part):
        released = store.bases.shipped_with(base, part)
        return applied_to(base, part, released) if released else patched
    return patched


def _on_one_base(parts: list[Patched], wanted: Base, store: HackStore) -> list[Patched]:
    """The others join a part that stays on its own base. If they cannot, all go to `wanted`."""
    for base in dict.fromkeys(part.base for part in parts if part.base.id != wanted.id):
        joined = [part if part.base == base else _applied(part.name, base, store) for part in parts]
        if all(part.base.id == base.id for part in joined):
            return joined
    return [moved_to(wanted, part) for part in parts]


def _hack(part: str, store: HackStore) -> Hack:
    name, number = split_revision(part)
    if part in store.files():
        return store.current(part)
    if is_file(part) or "/" in part or part.lower().endswith(SUFFIXES):
        return read_hack(Path(part))
    if number is not None and (name in store.files() or store.history.has_revisions(name)):
        return store.history.read(name, number)
    if name in store.deleted():
        raise InputError(f"the hack {name} was deleted.", f"Run `hacklab restore {name}`.")
    raise unknown_name("hack", name, [BASE, *store.files()])


def _merged(parts: Sequence[Patched], options: Mapping[str, str]) -> Patched:
    """All the parts at once. `options` override their headers' options."""
    whole, *others = parts
    for part in others:
        merged = merge(whole.base.tree, whole.tree, part.tree, (whole.name, part.name))
        conflicts = whole.conflicts + part.conflicts + merged.conflicts
        whole = Patched(f"{whole.name}+{part.name}", whole.base, merged.tree, conflicts=conflicts)
    hacks = {name: hack for part in parts for name, hack in part.hacks.items()}
    doubt = next((part.doubt for part in parts if part.doubt), "")
    return replace(whole, header=_joint_header(parts, options), hacks=hacks, doubt=doubt)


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
