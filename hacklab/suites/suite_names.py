"""Finds suite files by name, now or as an earlier release had them."""

from dataclasses import dataclass
from pathlib import Path

from hacklab.common import folders

SUFFIXES = (".yaml", ".yml")
FIRST_RELEASE = "0.1.0"
RELEASES = (FIRST_RELEASE,)
"""Those whose suites were rebuilt later. They are shipped as `NAME@RELEASE.yaml`."""


def suite_folders(lab_root: Path) -> list[Path]:
    """Where suites are looked for by name. A lab's own hide the shipped ones."""
    return [lab_root / "benchmarks", folders.shipped("benchmarks")]


def suite_files(*places: Path) -> dict[str, Path]:
    found: dict[str, Path] = {}
    for place in places:
        for path in sorted(place.glob("[!.]*")):
            if path.suffix.lower() in SUFFIXES:
                found.setdefault(path.stem, path)
    return found


def is_shipped(path: Path) -> bool:
    return path.parent.resolve() == folders.shipped("benchmarks").resolve()


@dataclass(frozen=True)
class Names:
    """What suite names mean in a lab. With a `release`, shipped suites are those of that time."""

    lab_root: Path
    release: str | None = None

    def of_release(self, path: Path) -> Path:
        earlier = path.with_stem(f"{path.stem}@{self.release}")
        return earlier if self.release and is_shipped(path) and earlier.exists() else path

    def split(self, spec: str) -> tuple[str, "Names"]:
        """`NAME@RELEASE` is NAME, with each shipped suite in it as that release had it."""
        name, _, release = spec.rpartition("@")
        is_own_name = spec in suite_files(self.lab_root / "benchmarks")
        if name and release in RELEASES and not is_own_name:
            return name, Names(self.lab_root, release)
        return spec, self

    def spec_of(self, path: Path) -> str:
        """What to type for this suite file."""
        named = suite_files(*suite_folders(self.lab_root)).get(path.stem)
        return path.stem if named and named.resolve() == path.resolve() else str(path)
