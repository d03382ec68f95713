"""What the name of a file or folder in a class says: whose it is, and what it may hold."""

import re
import unicodedata
from typing import NamedTuple

from hacklab.hacks.hack import SUFFIXES

LONGEST_NAME = 40

_ARCHIVE = re.compile(r"\.(zip|tar|tgz|tbz2?|txz|tar\.(gz|bz2|xz))$", re.IGNORECASE)
_DIFF = re.compile(r"\.(patch|diff)(\.\w{1,4})?$|\.txt$|^(patch|diff|hack)$", re.IGNORECASE)
_ENDINGS = re.compile(r"(\.(patch|diff|tar))?\.\w{1,5}$", re.IGNORECASE)
_LITTER = ("__macosx", "__pycache__", "thumbs.db", "desktop.ini")
_ABOUT_THE_CLASS = re.compile(
    r"^(readme|licen[cs]e|notes)\b|\.(ya?ml|csv|tsv|xlsx|ods|json|md|html?|tex|svg|toml)$",
    re.IGNORECASE,
)
_PLATFORMS = (
    # Moodle: Ada Lovelace_12345_assignsubmission_file_
    r"(?P<name>.+?)_(?P<number>\d+)_assignsubmission_.*",
    # Blackboard: Hack 1_alovelace_attempt_2025-01-31-23-59-00_hack.patch
    r".*?_(?P<name>[^_]+)_attempt_\d{4}(-\d\d){5}.*",
    # Brightspace: 12345-67890 - Ada Lovelace - Jan 31, 2025 1159 PM
    r"(?P<number>\d+)-\d+ - (?P<name>.+?) - .*",
    # Canvas: lovelaceada_LATE_12345_678901_hack.patch
    r"(?P<name>[^_]+)(_late)?_(?P<number>\d{3,})_\d{3,}_.*",
)


class Owner(NamedTuple):
    name: str
    key: str = ""
    """What tells two students of one name apart, such as the platform's number."""


def owner_on_platform(name: str) -> Owner | None:
    for pattern in _PLATFORMS:
        if found := re.fullmatch(pattern, name, re.IGNORECASE | re.DOTALL):
            return Owner(shortened(found["name"]), found.groupdict().get("number") or "")
    return None


def without_ending(name: str) -> str:
    """`ada` of `ada.patch`, `ada.patch.txt` and `ada.tar.gz`."""
    return _ENDINGS.sub("", name) or name


def shortened(name: str) -> str:
    """As one short line of text, whatever bytes the name holds."""
    letters = (c if c.isprintable() else " " for c in unicodedata.normalize("NFC", name))
    text = " ".join("".join(letters).split()) or "?"
    return text if len(text) <= LONGEST_NAME else f"{text[: LONGEST_NAME - 1]}…"


def is_archive_name(name: str) -> bool:
    return bool(_ARCHIVE.search(name))


def is_hack_name(name: str) -> bool:
    return name.lower().endswith(SUFFIXES)


def may_hold_a_diff(name: str) -> bool:
    return bool(_DIFF.search(name))


def is_litter(name: str) -> bool:
    """What operating systems and tools leave behind."""
    return name.startswith(".") or name.lower() in _LITTER


def is_about_the_class(name: str) -> bool:
    """A list of marks, an index or the like, lying beside the hand-ins."""
    return bool(_ABOUT_THE_CLASS.search(name)) and not is_hack_name(name)
