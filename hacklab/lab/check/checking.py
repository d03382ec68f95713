"""Is a hack sound, and does it do anything?"""

from threading import Event

from hacklab.common.errors import HackError
from hacklab.lab.check.findings import Check, Finding, Kind, Progress, Severity
from hacklab.lab.check.remembered import folder_for, remember
from hacklab.lab.home import Home
from hacklab.solvers.size import SIZE_LIMIT


def check(
    home: Home,
    spelling: str,
    track: str | None = None,
    progress: Progress | None = None,
    cancel: Event | None = None,
) -> Check:
    patched, findings = home.shelf.patched(spelling), []
    if patched.size >= SIZE_LIMIT:
        message = f"Its size is {patched.size}, and must be below {SIZE_LIMIT}."
        findings.append(Finding(Kind.SIZE, Severity.PROBLEM, message))
    try:
        home.resolver().resolve(spelling, cancel=cancel)
    except HackError as error:
        findings.append(Finding(Kind.BUILD, Severity.PROBLEM, str(error)))
    done = Check(spelling, patched.size, patched.sizes, tuple(findings))
    remember(folder_for(home, patched, track), done)
    return done
