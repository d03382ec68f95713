"""The base's shares by function in `hacklab profile`, beside those that `perf` finds.

`perf` samples a run of the normal build. It does not know the Python functions, so its addresses
are named through the same tables of lines.
"""

import argparse
import os
import re
import shutil
import subprocess
import sys
import tempfile
from collections import Counter
from pathlib import Path

from hacklab import Lab
from hacklab.hacks.tree import BUILT
from hacklab.insight.profile.line_tables import lines_at, unit_with_line_tables
from hacklab.insight.source import function_at
from hacklab.solvers.build.own_base import Build, python_env

SAMPLE = re.compile(r"\s*([0-9a-f]+) \((.*)\)")
MAPPING = re.compile(r"\[0x([0-9a-f]+)\(0x[0-9a-f]+\) @ (\w+) .*r-xp .*/core\.so")
SHOWN = 12


def perf_shares(lab: Lab, file: Path, folder: Path) -> dict[str, float]:
    """Of the samples in the compiled search of the normal build."""
    base = lab.hacks.patched("base")
    build, data = Build(base), folder / "perf.data"
    build.make()
    solve = [sys.executable, "-P", "-m", "base_solver", "-verb=0", str(file)]
    record = ["perf", "record", "-q", "-e", "cpu-clock:u", "-F", "2000", "-o", str(data), *solve]
    subprocess.run(record, env=os.environ | python_env(build.folder), capture_output=True)
    script = ["perf", "script", "-i", str(data), "-F", "ip,dso", "--show-mmap-events"]
    text = subprocess.run(script, capture_output=True, text=True, check=True).stdout
    mapping = MAPPING.search(text)
    assert mapping, "perf saw no compiled solver."
    start = int(mapping[1], 16) - int(mapping[2], 16)
    samples = filter(None, map(SAMPLE.fullmatch, text.split("\n")))
    offsets = Counter(
        f"{int(one[1], 16) - start:x}" for one in samples if one[2].endswith(f"{BUILT}/core.so")
    )
    lines = lines_at(unit_with_line_tables(base, "core", None) / "core.so", offsets, base)
    counts: Counter[str] = Counter()
    for offset, count in offsets.items():
        for path, line in lines[offset][:1]:
            function = function_at(base.tree[path], line)
            counts[function.name if function else ""] += count
    return {name: count / offsets.total() for name, count in counts.items()}


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("file", type=Path, help="a CNF file that takes the base a few seconds")
    file = parser.parse_args().file.absolute()
    if not shutil.which("perf"):
        raise SystemExit("perf is not installed.")
    with tempfile.TemporaryDirectory() as folder:
        lab = Lab(folder)
        theirs = perf_shares(lab, lab.suite(str(file)).instances[0].path, Path(folder))
        profile = lab.profile("base", suites=[str(file)], timeout=600)
    ours = {each.name: each.share for each in profile.functions}
    print(f"{'function':24}{'profile':>8}{'perf':>8}")
    for name in list(ours)[:SHOWN]:
        print(f"{name:24}{ours[name]:8.1%}{theirs.get(name, 0):8.1%}")
    gap = max(abs(ours.get(name, 0) - theirs.get(name, 0)) for name in ours | theirs)
    print(f"Largest difference for any function: {gap * 100:.1f} points")


if __name__ == "__main__":
    main()
