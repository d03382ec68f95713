"""Which machine this is, and how busy."""

import hashlib
import os
import platform
import re
from dataclasses import dataclass
from functools import cache
from pathlib import Path

from hacklab.running.cores import memory_quota, read_setting, usable_cores
from hacklab.running.limits import MB


@dataclass(frozen=True)
class Machine:
    id: str  # the same after a restart; times with different ids are not comparable
    name: str
    processor: str
    cores: int  # that hacklab may use
    memory_mb: int  # likewise
    system: str

    def __str__(self) -> str:
        memory = f"{self.memory_mb / 1024:.0f} GB"
        return f"{self.name}: {self.processor}, {self.cores} cores, {memory}, {self.system}"


@cache
def host() -> Machine:
    name, processor = platform.node(), _processor()
    memory = os.sysconf("SC_PHYS_PAGES") * os.sysconf("SC_PAGE_SIZE")
    # The name counts too, since a cluster's nodes often boot one image with one machine id.
    identity = (read_setting(Path("/etc/machine-id")), name.partition(".")[0], processor)
    return Machine(
        id=hashlib.sha256(repr((*identity, os.cpu_count())).encode()).hexdigest()[:16],
        name=name,
        processor=processor,
        cores=usable_cores(),
        memory_mb=int(min(memory, memory_quota())) // MB,
        system=f"{platform.system()} {platform.release()}",
    )


def load() -> float:
    """How many processes wanted each hardware thread over the last minute, hacklab's included."""
    return os.getloadavg()[0] / (os.cpu_count() or 1)


def free_memory_mb() -> int:
    import psutil

    return min(psutil.virtual_memory().available // MB, host().memory_mb)


def _processor() -> str:
    named = re.search(r"^model name\s*:(.*)", read_setting(Path("/proc/cpuinfo")), re.MULTILINE)
    return " ".join(named[1].split()) if named else platform.machine()
