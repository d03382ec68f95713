"""Stands in for the supervisor without a compiler, or off Linux. There is no sandbox."""

import os
import pickle
import sys
from threading import Event

from hacklab.common.folders import PACKAGE
from hacklab.running.sandbox.launch import Launch, Usage, incomplete, report_of

KEEPER = (
    "import sys; sys.path.append(sys.argv[1]); "
    "from hacklab.running.sandbox.fallback_watcher import main; main(*sys.argv[2:])"
)


def watch(launch: Launch, cancel: Event) -> Usage:
    """A process of its own does the watching, so that the run ends even if hacklab is killed."""
    arguments = [str(PACKAGE.parent), str(os.getpid()), pickle.dumps(launch).hex()]
    argv = [sys.executable, "-P", "-c", KEEPER, *arguments]
    report, complaint = report_of(argv, launch, cancel, os.environ)
    if not report:
        raise incomplete(complaint)
    usage: Usage = pickle.loads(report)
    return usage
