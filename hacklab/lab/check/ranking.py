"""From a class's checks to the bench that ranks those who passed, and lists the rest."""

from collections.abc import Sequence
from dataclasses import replace

from hacklab.common.errors import HackError
from hacklab.lab.check.findings import Check
from hacklab.lab.plan import Plan


def with_failed(plan: Plan, checks: Sequence[Check]) -> Plan:
    """The plan, with a line that says why for each hack that failed its check."""
    failed = {
        each.name: HackError(f"{each.state}: {each.reason}") for each in checks if not each.ok
    }
    return replace(plan, absent={**plan.absent, **failed})
