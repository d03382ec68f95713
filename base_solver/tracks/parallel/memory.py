"""Keeps the members together under the memory limit, by giving up the largest."""

from __future__ import annotations

import os

from .processes import Child

SAFE_SHARE = 0.85  # leaves room for what they take between two looks
PAGE = os.sysconf("SC_PAGE_SIZE")


def one_too_many(children: list[Child], limit: int) -> Child | None:
    """The child that must go for the rest to fit. Without /proc there is never one."""
    if not limit or len(children) < 2:
        return None
    pids = [os.getpid(), *(child.pid for child in children)]
    try:
        if sum(map(_resident, pids)) < SAFE_SHARE * limit:
            return None
        sizes = {pid: _proportional(pid) for pid in pids}
    except OSError:
        return None
    if sum(sizes.values()) < SAFE_SHARE * limit:
        return None
    return max(children, key=lambda child: sizes[child.pid])


def _resident(pid: int) -> int:
    with open(f"/proc/{pid}/statm", "rb") as file:
        return int(file.read().split()[1]) * PAGE


def _proportional(pid: int) -> int:
    """Slower to find out, but pages that several processes hold count once."""
    with open(f"/proc/{pid}/smaps_rollup", "rb") as file:
        return sum(int(line.split()[1]) << 10 for line in file if line.startswith(b"Pss:"))
