"""Connects to a Dask scheduler."""

import logging
from collections.abc import Iterator
from contextlib import contextmanager
from importlib.util import find_spec
from typing import Any

from hacklab.common.errors import HacklabError, InputError

CONNECT_SECONDS = 15


def require_dask() -> None:
    if not (find_spec("distributed") and find_spec("dask_jobqueue")):
        raise InputError("a cluster needs Dask.", "Install it: pip install 'hacklab[cluster]'")


@contextmanager
def connected(target: Any) -> Iterator[Any]:
    """A Dask client of the scheduler at an address, or of one that runs in this process."""
    from distributed import Client

    # It would log a traceback for a lost connection, which hacklab reports in its own words.
    logging.getLogger("distributed.client").setLevel(logging.CRITICAL)
    connect: Any = Client
    try:
        client = connect(target, timeout=CONNECT_SECONDS, set_as_default=False)
    except (OSError, ValueError) as error:
        raise InputError(
            f"no Dask scheduler answers at {target!r}: {error}",
            "Give the address that `dask scheduler` printed, such as tcp://HOST:8786.",
        ) from None
    try:
        yield client
    finally:
        client.close()


def threads_by_worker(client: Any) -> dict[str, int]:
    try:
        if client.status == "running":
            return dict(client.nthreads())
    except OSError:
        pass
    raise HacklabError(
        "the connection to the Dask scheduler was lost.",
        "Finished runs are kept. Start the scheduler again and repeat the command.",
    )
