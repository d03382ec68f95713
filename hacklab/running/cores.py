"""Which cores hacklab may use, and how jobs get some to themselves."""

import errno
import itertools
import math
import os
import socket
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from pathlib import Path
from threading import Lock

TOPOLOGY = Path("/sys/devices/system/cpu")
CGROUPS = Path("/sys/fs/cgroup")
MEMBERSHIP = Path("/proc/self/cgroup")
CLAIM_NAME = "hacklab-core"

_claiming = Lock()


def physical_cores() -> list[list[int]]:
    """The hardware threads open to this process, grouped by core and ordered by processor."""
    if not hasattr(os, "sched_getaffinity"):
        return []
    cores: dict[tuple[str, str], list[int]] = {}
    for unit in sorted(os.sched_getaffinity(0)):
        topology = TOPOLOGY / f"cpu{unit}" / "topology"
        siblings = read_setting(topology / "thread_siblings_list") or str(unit)
        cores.setdefault((read_setting(topology / "physical_package_id"), siblings), []).append(
            unit
        )
    return [cores[key] for key in sorted(cores, key=lambda key: key[0])]


def usable_cores() -> int:
    """How many runs fit side by side without slowing each other much."""
    count = len(physical_cores())
    if not count:
        import psutil

        count = psutil.cpu_count(logical=False) or 1
    return max(1, int(min(count, cpu_quota())))


def cpu_quota() -> float:
    """The cores' worth of time that a container or batch job is granted; infinite if no limit."""
    quotas = [math.inf]
    for group in _cgroups("cpu"):
        first_version = [read_setting(group / f"cpu.cfs_{n}_us") for n in ("quota", "period")]
        time, period = read_setting(group / "cpu.max").split() or first_version
        if time.isdigit() and period.isdigit():
            quotas.append(int(time) / int(period))
    return min(quotas)


def memory_quota() -> float:
    """The bytes that a container or batch job is granted; infinite if there is no limit."""
    names = ("memory.max", "memory.limit_in_bytes")
    limits = [read_setting(group / name) for group in _cgroups("memory") for name in names]
    least = min([math.inf, *(int(limit) for limit in limits if limit.isdigit())])
    return least if least < 2**62 else math.inf  # the first version writes "none" as nearly 2**63


def _cgroups(controller: str) -> Iterator[Path]:
    """This process's control groups and those above them, in either version of the layout."""
    for line in read_setting(MEMBERSHIP).splitlines():
        _, controllers, name = line.split(":", 2)
        if not controllers or controller in controllers.split(","):
            group = Path(name.lstrip("/"))
            yield from (CGROUPS / controllers / level for level in (group, *group.parents))


@contextmanager
def claimed(count: int) -> Iterator[tuple[tuple[int, ...], bool]]:
    """Hold the `count` least used cores; yield them, and whether any has to be shared.

    Whole cores go before their second hardware threads. Every hacklab on the machine sees the
    claims, so that two benches do not bind their runs to one core while others idle.
    """
    units = [u for row in itertools.zip_longest(*physical_cores()) for u in row if u is not None]
    held: list[int] = []
    shared = False
    with ExitStack() as claims:
        with _claiming:
            for turn, unit in ((turn, unit) for turn in range(1024) for unit in units):
                if len(held) == min(count, len(units)):
                    break
                if unit not in held and _claim(f"{CLAIM_NAME}-{unit}-{turn}", claims):
                    held.append(unit)
                    shared |= turn > 0
        yield tuple(held), shared or 0 < len(held) < count


def _claim(name: str, claims: ExitStack) -> bool:
    """An abstract socket name serves as a lock that needs no file and dies with its holder."""
    with ExitStack() as attempt:
        try:
            attempt.enter_context(socket.socket(socket.AF_UNIX)).bind(f"\0{name}")
        except OSError as error:
            return error.errno != errno.EADDRINUSE
        claims.push(attempt.pop_all())
    return True


def read_setting(path: Path) -> str:
    """A file of the kernel's; empty where there is none."""
    try:
        return path.read_text().strip()
    except OSError:
        return ""
