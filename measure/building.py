"""python -m measure.building RELEASE: the wait from an edit to the first run, beside a release.

RELEASE is the `hacklab` program of an earlier release. Each side gets a lab and a cache of its
own, and builds the base first. The edit adds a field to the state, so nothing compiled for the
solver can be used again.
"""

import argparse
import os
import statistics
import subprocess
import sys
import tempfile
import time
from pathlib import Path

FORMULA = "p cnf 2 2\n1 2 0\n-1 2 0\n"
# No command makes the checked build alone, and the lab's inner names differ between releases.
CHECKED_BUILD = """
import hacklab
context = next(part for part in vars(hacklab.Lab()).values() if hasattr(part, "resolver"))
context.resolver().resolve("mine", checked=True)
"""


class Side:
    def __init__(self, program: Path, folder: Path) -> None:
        self.program, self.folder = program.absolute(), folder
        folder.mkdir()
        (folder / "tiny.cnf").write_text(FORMULA)
        self.run(self.program, "new", "mine")
        self.core = folder / ".hacklab" / "work" / "mine" / "base_solver" / "core"

    def run(self, *command: Path | str) -> float:
        """The seconds that it takes."""
        env = {**os.environ, "HACKLAB_CACHE": str(self.folder / "cache")}
        start = time.perf_counter()
        done = subprocess.run(command, cwd=self.folder, env=env, capture_output=True, check=False)
        if done.returncode not in (0, 10):
            sys.exit(done.stderr.decode())
        return time.perf_counter() - start

    def edit(self, field: str) -> None:
        with (self.core / "state.py").open("a") as state:
            state.write(f"    {field}: int\n")

    def normal(self) -> float:
        return self.run(self.program, "solve", "tiny.cnf", "--hack", "mine")

    def checked(self) -> float:
        return self.run(self.program.with_name("python"), "-c", CHECKED_BUILD)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("release", type=Path)
    parser.add_argument("--repeats", type=int, default=3)
    arguments = parser.parse_args()
    programs = {"release": arguments.release, "now": Path(sys.executable).with_name("hacklab")}
    with tempfile.TemporaryDirectory() as scratch:
        sides = [Side(program, Path(scratch, name)) for name, program in programs.items()]
        for build in (Side.normal, Side.checked):
            times: list[list[float]] = [[], []]
            for number in range(arguments.repeats + 1):  # the first fills the cache
                for side, own in zip(sides, times, strict=True):
                    side.edit(f"{build.__name__}_{number}")
                    own.append(build(side))
            then, now = (statistics.median(own[1:]) for own in times)
            print(f"{build.__name__} build: {then:.1f} s, and now {now:.1f} s: {now / then:.2f}×")


if __name__ == "__main__":
    main()
