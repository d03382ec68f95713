"""Divides the folder or archive of a whole class among its students."""

import os
from collections import Counter
from collections.abc import Iterable, Sequence
from contextlib import suppress
from dataclasses import dataclass, field, replace
from pathlib import Path

from hacklab.common.errors import InputError
from hacklab.hacks.hand_ins import names
from hacklab.hacks.hand_ins.archives import FOR_A_CLASS, unpack
from hacklab.hacks.hand_ins.names import Owner
from hacklab.hacks.hand_ins.student import (
    HandIn,
    entries_of,
    hand_ins_among,
    holds_diff,
    is_package,
)
from hacklab.hacks.spelling import BASE, is_file

MOST_WRAPPERS = 4


@dataclass
class Delivery:
    hand_ins: list[HandIn] = field(default_factory=list)
    left_out: list[str] = field(default_factory=list)
    """Files that seem to be nobody's hand-in."""


def is_delivery(text: str) -> bool:
    """Whether this is the path of a folder or an archive. Any text will do, however odd."""
    return os.path.isdir(text) or (names.is_archive_name(text) and os.path.isfile(text))  # noqa: PTH112, PTH113


def read_deliveries(
    paths: Sequence[Path], store: Path, hacks: Sequence[str] = (), taken: Sequence[str] = ()
) -> Delivery:
    """Several as one, after the `hacks` that were named singly. No student gets a `taken` name."""
    whole = Delivery(_named_singly(hacks))
    for path in paths:
        if paths[1:] or hacks:  # As after `handins/*`, each may be one student's.
            own = hand_ins_among([path], store)
            if len(own) == 1:
                whole.hand_ins.append(replace(own[0], student=_owner(path.absolute()).name))
                continue
        part = read_delivery(path, store)
        if not part.hand_ins:
            raise InputError("there are no hack files here.", "They end in .patch or .diff.", path)
        whole.hand_ins += part.hand_ins
        whole.left_out += part.left_out
    once_each = {each.spelling: each for each in whole.hand_ins}.values()
    reserved = [name for name in (BASE, *taken) if name not in hacks]
    return Delivery(told_apart(once_each, reserved), whole.left_out)


def _named_singly(spellings: Sequence[str]) -> list[HandIn]:
    """A file is called by its own name, or by its folder's if other files have that name too."""
    files = {text: Path(text).absolute() for text in spellings if is_file(text)}
    uses = Counter(_owner(file) for file in files.values())
    short = {
        text: _owner(file if uses[_owner(file)] == 1 else file.parent).name
        for text, file in files.items()
    }
    return [HandIn(short.get(text, text), text) for text in spellings]


def read_delivery(path: Path, store: Path) -> Delivery:
    """Archives are unpacked into `store`. What one student handed in cannot stop the others."""
    delivery, top = Delivery(), path
    if path.is_file():
        top, delivery.left_out = unpack(path, store, FOR_A_CLASS)
    top = _without_wrappers(top, store)
    for owner, entries in _by_owner(top, delivery.left_out).items():
        found = hand_ins_among(entries, store)
        delivery.hand_ins += [
            replace(each, student=f"{owner.name}/{each.student}" if found[1:] else owner.name)
            for each in found
        ]
    if path.is_file() and len(delivery.hand_ins) == 1:  # One student's own archive.
        student = names.shortened(names.without_ending(path.name))
        delivery.hand_ins = [replace(delivery.hand_ins[0], student=student)]
    return delivery


def told_apart(hand_ins: Iterable[HandIn], taken: Iterable[str] = ()) -> list[HandIn]:
    """With a number after each name that is used twice, or is `taken`."""
    uses, named = Counter(taken), []
    for each in hand_ins:
        name = each.student
        while uses[name]:
            uses[each.student] += 1
            name = f"{each.student} ({uses[each.student]})"
        uses[name] += 1
        named.append(replace(each, student=name))
    return named


def _without_wrappers(top: Path, store: Path) -> Path:
    """A class may lie inside a lone folder or archive; a lone student's folder is no wrapper."""
    inner = top
    for _ in range(MOST_WRAPPERS):
        entries = [
            each for each in entries_of(inner) if each.is_dir() or not _is_about_the_class(each)
        ]
        if len(entries) != 1 or names.owner_on_platform(entries[0].name):
            several = sum(each.is_dir() or _is_hack_or_archive(each) for each in entries) > 1
            is_class = several or any(names.owner_on_platform(each.name) for each in entries)
            return inner if is_class and not is_package(inner) else top
        inner = entries[0]
        if inner.is_file() and names.is_archive_name(inner.name):
            with suppress(InputError):  # It then has a line of its own.
                inner = unpack(inner, store, FOR_A_CLASS).folder
        if not inner.is_dir():
            break
    return top


def _is_hack_or_archive(file: Path) -> bool:
    return names.is_hack_name(file.name) or names.is_archive_name(file.name) or holds_diff(file)


def _is_about_the_class(file: Path) -> bool:
    is_owned = names.owner_on_platform(file.name) or holds_diff(file)
    return names.is_about_the_class(file.name) and not is_owned


def _by_owner(top: Path, left_out: list[str]) -> dict[Owner, list[Path]]:
    if is_package(top):
        return {Owner(names.shortened(top.absolute().name)): [top]}
    owned: dict[Owner, list[Path]] = {}
    for entry in entries_of(top):
        if not os.path.isdir(entry) and _is_about_the_class(entry):  # noqa: PTH112
            left_out.append(entry.name)
        else:
            owned.setdefault(_owner(entry), []).append(entry)
    return owned


def _owner(entry: Path) -> Owner:
    is_folder = os.path.isdir(entry)  # noqa: PTH112 (Path's raises if it may not look)
    plain = entry.name if is_folder else names.without_ending(entry.name)
    return names.owner_on_platform(entry.name) or Owner(names.shortened(plain), plain)
