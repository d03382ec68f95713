import gc
import os
from pathlib import Path

import pytest
from hypothesis import HealthCheck, settings

ROOT = Path(__file__).resolve().parent.parent

# Builds are keyed by content, so one cache can serve every test and every later test run.
CACHE = Path(os.environ.get("HACKLAB_TEST_CACHE", ROOT / ".test_cache"))
os.environ["HACKLAB_CACHE"] = str(CACHE / "hacklab")
os.environ["BASE_SOLVER_CACHE"] = str(CACHE / "base_solver")
os.environ["HACKLAB_OFFLINE"] = "1"  # The tests of downloads lift this, for their own server.

LONGEST = ("tests/check/", "tests/insight/", "tests/test_tutorial.py", "tests/tui/")

settings.register_profile(
    "seeded",
    derandomize=True,
    deadline=None,
    database=None,
    suppress_health_check=list(HealthCheck),
)
settings.load_profile("seeded")


@pytest.fixture(scope="session")
def corpus():
    """Real public instances. They are other people's data, so they lie outside the project."""
    folder = Path(os.environ.get("HACKLAB_CORPUS", ROOT.parent / "shared" / "corpus"))
    if not folder.is_dir():
        pytest.skip("no corpus of real instances here; HACKLAB_CORPUS names its folder")
    return folder


@pytest.fixture
def little_work(monkeypatch):
    """Makes `hacklab check` try few formulas."""
    for name, value in {
        "own_base.INTERPRETED_WORK": (20, 0, 30),
        "own_base.COMPILED_WORK": (20, 2, 300),
        "own_base.LATE_CONFLICTS": 300,
        "own_base.PROGRAM_RUNS": 2,
        "own_base.HURRIED": 20,
        "modes.WORK_FOR_ANY_HACK": 2000,
        "shrinking.ROUNDS": 1,
    }.items():
        monkeypatch.setattr(f"hacklab.check.{name}", value)


def pytest_collection_modifyitems(items):
    """The longest files go first, so that no worker is left alone with one at the end."""
    items.sort(key=lambda item: not item.nodeid.startswith(LONGEST))
    # Thousands of collected tests would otherwise be scanned at each full collection of garbage.
    gc.freeze()
    gc.set_threshold(20_000)


def pytest_make_parametrize_id(val, argname):
    """File contents make unreadable ids, and gzip's hold the time, on which workers disagree."""
    return argname if isinstance(val, bytes) or (isinstance(val, str) and len(val) > 60) else None
