"""The searches of the base on a check's trials, which are the same for every hack and so kept."""

import json
from collections.abc import Sequence
from contextlib import suppress

from hacklab.check.batches import DRIVER, Batches
from hacklab.check.examination import Examination
from hacklab.check.trial import Mode, Signature, Trial
from hacklab.common import folders
from hacklab.common.atomic import write_bytes
from hacklab.hacks.tree import content_id
from hacklab.solvers.resolver import solver_for


def base_searches(
    exam: Examination, trials: Sequence[Trial], compiled: bool
) -> list[Signature | None]:
    """In the order of the trials. Once they are known, the base need not even be built."""
    base = solver_for(exam.pristine, interpreted=not compiled, build=False)
    key = content_id(base.id, DRIVER.read_bytes(), [each.key for each in trials])
    file = folders.cache("base-searches") / f"{key}.json"
    with suppress(OSError, ValueError, TypeError):
        return [tuple(map(tuple, each)) for each in json.loads(file.read_bytes())]
    mode = Mode.COMPILED if compiled else Mode.INTERPRETED
    searches = [each.signature for each in Batches(exam.base, mode, exam.cancel).run(trials)]
    if all(searches):
        with suppress(OSError):
            write_bytes(file, json.dumps(searches).encode())
    return searches
