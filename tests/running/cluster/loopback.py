"""A Dask scheduler or worker that listens on, and talks to, 127.0.0.1 alone.

Run as
`python -m tests.running.cluster.loopback [SCHEDULER]`; it prints its address when it is ready.
"""

import asyncio
import socket
import sys
from contextlib import contextmanager

HOST = "127.0.0.1"
NO_DASHBOARD = {"dashboard": False, "dashboard_address": f"{HOST}:0"}
_guarding = []


def _refuse_other_hosts(event, arguments):
    if not _guarding or event not in ("socket.connect", "socket.bind", "socket.sendto"):
        return
    if arguments[0].family != socket.AF_UNIX and arguments[1][0] != HOST:
        _guarding[-1].append(arguments[1])
        raise RuntimeError(f"a test tried {event} with {arguments[1]}")


sys.addaudithook(_refuse_other_hosts)


@contextmanager
def loopback_only():
    _guarding.append([])
    try:
        yield
    finally:
        refused = _guarding.pop()
    assert not refused


def keep_dask_at_home():
    """Dask names its in-process channels after the address that it would reach the world from."""
    from distributed.comm.inproc import global_manager

    global_manager._ip = HOST


def guard_this_process():
    """For a whole program, as its `sitecustomize`."""
    _guarding.append([])
    keep_dask_at_home()


async def serve(scheduler=None):
    from distributed import Scheduler, Worker

    if scheduler:
        server = Worker(scheduler, host=HOST, nthreads=1, memory_limit=0, **NO_DASHBOARD)
    else:
        server = Scheduler(host=HOST, port=0, **NO_DASHBOARD)
    async with server:
        print(server.address, flush=True)
        await asyncio.to_thread(sys.stdin.read)  # so that it cannot outlive the tests


if __name__ == "__main__":
    with loopback_only():
        keep_dask_at_home()
        asyncio.run(serve(*sys.argv[1:]))
