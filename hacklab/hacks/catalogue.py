"""What is published about each shipped hack: its area, and its measured speed-up."""

import csv
from functools import cache
from typing import NamedTuple

from hacklab.common import folders


class Published(NamedTuple):
    area: str
    speedup: float | None
    """Over the base on the default suite, as docs/figures.md has it."""


@cache
def catalogue() -> dict[str, Published]:
    """By name, with the hacks of one area together."""
    with (folders.shipped("hacks") / "catalogue.csv").open(encoding="utf-8", newline="") as file:
        rows = list(csv.DictReader(file))
    areas = [row["area"] for row in rows]
    return {
        row["name"]: Published(row["area"], float(row["speedup"]) if row["speedup"] else None)
        for row in sorted(rows, key=lambda row: areas.index(row["area"]))
    }
