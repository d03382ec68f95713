"""What a lab grants its runs beside their conditions: a checker, and room on the disk.

These decide whether a run can be judged, not what the solver does. So they are no part of a
run's key, and a run for which they fell short notes what it had.
"""

import hashlib
import math
from dataclasses import dataclass
from typing import Any

from hacklab.common.version import __version__
from hacklab.results.run import Conditions
from hacklab.running.limits import Limits
from hacklab.verifiers.proof import ProofChecker

PROOF_MB_A_SECOND = 64  # On each core. The base writes about 14.
MOST_DISK_MB = 1 << 40  # In bytes, more would not fit the 64 bits of a resource limit.


@dataclass(frozen=True)
class Resources:
    checker: ProofChecker
    disk_mb: int | None = None
    """For a run's files. By default, it grows with the time that a proof has to grow."""

    def disk_limit(self, conditions: Conditions) -> int:
        needed = math.ceil(PROOF_MB_A_SECOND * conditions.timeout * conditions.cores)
        return min(self.disk_mb or max(Limits.disk_mb, needed * conditions.proofs), MOST_DISK_MB)

    def for_check(self, conditions: Conditions) -> dict[str, Any]:
        """As JSON values. A memory limit of None is the default, which the machine decides."""
        checker = self.checker.for_run(conditions.timeout)
        program = (checker.command, checker.pb_command, checker.can_check, __version__)
        return {
            "program": hashlib.sha256(ascii(program).encode()).hexdigest()[:16],
            "seconds": checker.timeout,
            "memory_mb": checker.memory_mb,
        }
