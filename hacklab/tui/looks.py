"""The two themes, and the user's choice of looks, which all labs share."""

import json
from dataclasses import dataclass
from pathlib import Path

from platformdirs import user_config_path
from textual.theme import Theme

from hacklab.common.errors import InputError

VERSION = 1

DARK = Theme(
    name="hacklab-dark",
    primary="#7aa2f7",
    secondary="#7dcfff",
    accent="#ff9e64",
    success="#73c76a",
    warning="#e0af68",
    error="#f7667e",
    foreground="#d3d9f0",
    background="#171922",
    surface="#1e2130",
    panel="#2a2f45",
)
LIGHT = Theme(
    name="hacklab-light",
    primary="#2457c5",
    secondary="#00798c",
    accent="#c2570c",
    success="#1f8a3b",
    warning="#a86f00",
    error="#cf222e",
    foreground="#1f2430",
    background="#ffffff",
    surface="#f1f3f8",
    panel="#dde2ee",
    dark=False,
)


@dataclass
class Looks:
    dark: bool = True
    braille: bool = True

    def save(self) -> None:
        from hacklab.common.atomic import write_bytes

        _stored()  # A newer hacklab's file is not to be overwritten.
        write_bytes(_file(), json.dumps({"version": VERSION, **vars(self)}).encode())


def read_looks() -> Looks:
    try:
        stored = _stored()
    except InputError:
        return Looks()
    return Looks(stored.get("dark") is not False, stored.get("braille") is not False)


def _stored() -> dict[str, object]:
    """Two switches are soon set again, so a damaged file counts as none."""
    try:
        stored = json.loads(_file().read_bytes())
    except (OSError, ValueError, RecursionError):
        return {}
    if not isinstance(stored, dict):
        return {}
    if stored.get("version", VERSION) != VERSION:
        cause = "a newer hacklab wrote this file, so the choice lasts only until you quit."
        raise InputError(cause, "Upgrade hacklab, or delete the file.", _file())
    return stored


def _file() -> Path:
    return user_config_path("hacklab") / "tui.json"
