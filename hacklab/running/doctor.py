"""Whether this machine is fit for measuring solvers, and what to do where it is not."""

import os
import shutil
import statistics
import sys
import sysconfig
import tempfile
import time
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path

from hacklab.common import build_cache, folders, native
from hacklab.common.errors import HacklabError
from hacklab.running import cores, machine
from hacklab.running.limits import MB, Limits
from hacklab.running.process import Command, execute
from hacklab.running.sandbox import supervisor

INSTALL_COMPILER = (
    "Install one: `sudo apt install g++`, `sudo dnf install gcc-c++`, or on macOS "
    "`xcode-select --install`. The variable CXX names another."
)
MEMORY_PER_CORE_MB = 1024
LEAST_DISK_MB = 2048
BUSY_CORES = 0.5
NOISY = 0.05
NOISE_SAMPLES = 7
# Scattered reads of a table larger than a core's own caches, as in propagation.
NOISE_WORK = """
import time
table, place = bytes(range(256)) * (1 << 17), 0
start = time.process_time()
for _ in range(400_000):
    place = (place * 1664525 + 1013904223 + table[place]) & (1 << 25) - 1
print(time.process_time() - start)
"""


@dataclass(frozen=True)
class Diagnosis:
    topic: str
    detail: str
    remedy: str = ""  # empty if all is well

    @property
    def ok(self) -> bool:
        return not self.remedy


def findings() -> Iterator[Diagnosis]:
    """One finding a topic, as each is ready. All together take a few seconds."""
    for examine in (compiler, headers, sandbox, processor_cores, memory, disk, cache, load, noise):
        yield examine()


def compiler() -> Diagnosis:
    command = native.compiler()
    if command is None:
        detail = "no C++ compiler, so the base runs interpreted and runs have no sandbox"
        return Diagnosis("compiler", detail, INSTALL_COMPILER)
    with tempfile.TemporaryDirectory(prefix="hacklab-") as folder:
        Path(folder, "trial.cpp").write_text("#include <optional>\nint main() {}\n")
        trial = Command([*command, *native.FLAGS, "trial.cpp", "-o", "trial"])
        done = execute(trial, Limits.by_cpu(60, 2048), Path(folder))
    if not done.succeeded:
        detail = f"{command[0]} cannot build a C++17 program: {done.tail or done.reason}"
        return Diagnosis("compiler", detail, INSTALL_COMPILER)
    return Diagnosis("compiler", native.compiler_version(command))


def headers() -> Diagnosis:
    folder = sysconfig.get_path("include")
    if Path(folder, "Python.h").is_file():
        return Diagnosis("Python headers", folder)
    return Diagnosis(
        "Python headers",
        f"no Python.h in {folder}, so the base cannot be compiled",
        f"Install them: `sudo apt install python3.{sys.version_info.minor}-dev` or "
        "`sudo dnf install python3-devel`.",
    )


def sandbox() -> Diagnosis:
    found = supervisor.protection()
    means = {
        "namespaces": found.namespaces,
        f"Landlock {found.landlock}": found.landlock,
        "seccomp": found.seccomp,
    }
    detail = ", ".join(name for name, present in means.items() if present) or "none"
    if not found.gaps:
        return Diagnosis("sandbox", detail)
    detail += f"; a solver could {'; '.join(found.gaps)}"
    return Diagnosis(
        "sandbox", detail, f"{_sandbox_remedy(found)} Until then, run only what you trust."
    )


def _sandbox_remedy(found: supervisor.Protection) -> str:
    if sys.platform != "linux":
        return "The sandbox needs Linux: use a virtual machine for other people's hacks."
    if found.program is None:
        try:
            native.compiled(supervisor.SOURCE)
        except HacklabError as error:
            return f"The supervisor does not build: {error.cause}\nInstall the kernel's headers."
        return "It needs a C++ compiler, and a cache (HACKLAB_CACHE) where programs may run."
    if os.environ.get("HACKLAB_SANDBOX", "auto") != "auto":
        return "Unset HACKLAB_SANDBOX."
    if found.namespaces:
        return "It needs a kernel with seccomp, on x86-64 or 64-bit Arm."
    return (
        "Ask the administrator to allow user namespaces (the settings user.max_user_namespaces "
        "and, on Ubuntu, kernel.apparmor_restrict_unprivileged_userns)."
    )


def processor_cores() -> Diagnosis:
    host, physical = machine.host(), cores.physical_cores()
    detail = f"{host.cores} usable ({host.processor})"
    if not physical:
        remedy = "Close other programs while you measure, or use Linux."
        return Diagnosis("cores", f"{detail}; runs cannot be bound to them", remedy)
    if (quota := cores.cpu_quota()) < len(physical):
        detail += f"; a quota grants the time of {quota:g} out of {len(physical)}"
    if host.cores == 1:
        return Diagnosis("cores", detail, "Runs go one at a time; `--scheduler` uses a cluster.")
    return Diagnosis("cores", detail)


def memory() -> Diagnosis:
    host, free = machine.host(), machine.free_memory_mb()
    detail = f"{free:,} MB free of {host.memory_mb:,} MB"
    if free >= host.cores * MEMORY_PER_CORE_MB:
        return Diagnosis("memory", detail)
    jobs = max(1, free // MEMORY_PER_CORE_MB)
    remedy = f"Close other programs, or use `--jobs {jobs} --memory {free // jobs}`."
    return Diagnosis("memory", detail, remedy)


def disk() -> Diagnosis:
    folder = tempfile.gettempdir()
    free = shutil.disk_usage(folder).free // MB
    remedy = "Proofs are large: free some space, or point TMPDIR at another disk."
    return Diagnosis(
        "disk", f"{free:,} MB free in {folder}", remedy if free < LEAST_DISK_MB else ""
    )


def cache() -> Diagnosis:
    detail = (
        f"{build_cache.size_mb():,.0f} MB in {folders.cache('builds').parent}; builds unused for "
        f"longest go when it passes {build_cache.limit_mb():,} MB ({build_cache.LIMIT_VARIABLE})"
    )
    return Diagnosis("build cache", detail)


def load() -> Diagnosis:
    import psutil

    psutil.cpu_percent()
    time.sleep(0.5)
    busy = psutil.cpu_percent() / 100 * (os.cpu_count() or 1)
    remedy = "Close other programs, or leave them room with a smaller `--jobs`."
    detail = f"other programs keep {busy:.1f} cores busy"
    return Diagnosis("load", detail, remedy if busy > BUSY_CORES else "")


def noise() -> Diagnosis:
    times = []
    with tempfile.TemporaryDirectory(prefix="hacklab-") as folder, cores.claimed(1) as (core, _):
        for _sample in range(NOISE_SAMPLES):
            work = Command([sys.executable, "-S", "-c", NOISE_WORK])
            done = execute(work, Limits.by_cpu(60, 1024), Path(folder), cores=core)
            if not done.succeeded:
                detail = f"Python does not run in the sandbox: {done.tail or done.reason}"
                return Diagnosis("timing noise", detail, "Set HACKLAB_SANDBOX=off, and report it.")
            times.append(float(done.output.read_text()))
    return judge_noise(times)


def judge_noise(times: list[float]) -> Diagnosis:
    spread = statistics.stdev(times) / statistics.mean(times)
    remedy = (
        "Close other programs, plug a laptop in, and choose the performance power profile. "
        "More `--scrambles` average out what remains."
    )
    detail = f"the CPU time of the same work varies by {spread:.1%}"
    return Diagnosis("timing noise", detail, remedy if spread > NOISY else "")
