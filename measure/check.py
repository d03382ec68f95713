"""How long `hacklab check` takes on a hack that was just edited, beside another release.

python -m measure.check OTHER_HACKLAB [--edits N]

OTHER_HACKLAB is the `hacklab` command of the other release. Each side has a cache of its own, which
one untimed check fills with the base's builds. The two then take turns, on the same edits.
"""

import argparse
import os
import subprocess
import sys
import tempfile
import time
from pathlib import Path
from statistics import median

SOURCE = Path(".hacklab", "work", "mine", "base_solver", "core", "restart.py")
LINE = "    s.restart_countdown -= 1\n"
EDIT = "    if len(s.learnt) > {}:\n        s.restart_countdown -= 1\n"


class Side:
    def __init__(self, command: list[str], folder: Path) -> None:
        self._command, self._lab = command, folder / "lab"
        self._env = {**os.environ, "HACKLAB_CACHE": str(folder / "cache")}
        self._lab.mkdir(parents=True)
        self._run("new", "mine")
        self._source = (self._lab / SOURCE).read_text()
        assert LINE in self._source

    def check(self, edit: int) -> tuple[float, float]:
        """Wall and CPU seconds."""
        (self._lab / SOURCE).write_text(self._source.replace(LINE, LINE + EDIT.format(5 + edit)))
        wall, cpu = time.perf_counter(), sum(os.times()[2:4])
        self._run("check", "mine")
        return time.perf_counter() - wall, sum(os.times()[2:4]) - cpu

    def _run(self, *words: str) -> None:
        command = [*self._command, *words]
        subprocess.run(command, cwd=self._lab, env=self._env, check=True, capture_output=True)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("other", type=Path, metavar="OTHER_HACKLAB")
    parser.add_argument("--edits", type=int, default=3)
    arguments = parser.parse_args()
    with tempfile.TemporaryDirectory() as folder:
        sides = {
            "this": Side([sys.executable, "-m", "hacklab"], Path(folder, "this")),
            "other": Side([str(arguments.other.absolute())], Path(folder, "other")),
        }
        rounds = [
            {name: side.check(edit) for name, side in sides.items()}
            for edit in range(1 + arguments.edits)
        ][1:]
    for place, clock in enumerate(("wall", "CPU")):
        this, other = (median(each[name][place] for each in rounds) for name in sides)
        print(f"{clock}: {this:.1f} s against {other:.1f} s, a ratio of {this / other:.2f}")


if __name__ == "__main__":
    main()
