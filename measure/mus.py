"""The base's MUS extractor against python-sat's musx, as whole processes.

python -m measure.mus [--repeats N] FILE.cnf...

Each gets the clean copy and runs from cached bytecode. The least CPU time of the repeats counts.
"""

import argparse
import os
import resource
import subprocess
import sys
import tempfile
from importlib.util import find_spec
from pathlib import Path
from statistics import geometric_mean

from hacklab.common.words import Verdict
from hacklab.suites.cache import copy_of_file
from hacklab.tracks.track import track_named

ROOT = Path(__file__).resolve().parent.parent


def cpu_seconds(arguments: list[str], output: Path) -> float:
    env = os.environ | {"PYTHONPYCACHEPREFIX": str(output.parent), "PYTHONDONTWRITEBYTECODE": ""}
    before = resource.getrusage(resource.RUSAGE_CHILDREN)
    with output.open("wb") as file:
        done = subprocess.run([sys.executable, *arguments], cwd=ROOT, env=env, stdout=file)
    after = resource.getrusage(resource.RUSAGE_CHILDREN)
    if done.returncode not in (0, 20):
        raise SystemExit(f"{' '.join(arguments)} exited with {done.returncode}")
    return after.ru_utime + after.ru_stime - before.ru_utime - before.ru_stime


def compare(instance: Path, folder: Path, repeats: int) -> tuple[float, float]:
    """The seconds of the base and of musx, which take turns. The first round fills the caches."""
    musx = find_spec("pysat.examples.musx")
    assert musx and musx.origin
    ours, peer = ["-m", "base_solver", "-track=mus", str(instance)], [musx.origin, str(instance)]
    rounds = [
        (cpu_seconds(ours, folder / "ours"), cpu_seconds(peer, folder / "peer"))
        for _ in range(1 + repeats)
    ][1:]
    track = track_named("mus")
    found, _ = track.verify(instance, track.rules(), output=folder / "ours")
    if found.verdict is not Verdict.VERIFIED:
        raise SystemExit(f"{instance}: {found.reason}")
    return min(pair[0] for pair in rounds), min(pair[1] for pair in rounds)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("files", nargs="+", type=Path, metavar="FILE.cnf")
    parser.add_argument("--repeats", type=int, default=5)
    arguments = parser.parse_args()
    ratios = []
    print(f"{'':36} {'base':>8} {'musx':>8} {'ratio':>6}")
    with tempfile.TemporaryDirectory() as folder:
        for file in arguments.files:
            ours, peer = compare(copy_of_file(file).path, Path(folder), arguments.repeats)
            ratios.append(ours / peer)
            print(f"{file.name:36} {ours:8.3f} {peer:8.3f} {ratios[-1]:6.2f}", flush=True)
    print(f"MUS, base/musx, geometric mean of {len(ratios)}: {geometric_mean(ratios):.2f}")


if __name__ == "__main__":
    main()
