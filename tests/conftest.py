import os
from pathlib import Path

import pytest
from hypothesis import HealthCheck, settings

ROOT = Path(__file__).resolve().parent.parent

# Builds are keyed by content, so one cache can serve every test and every later test run.
os.environ["HACKLAB_CACHE"] = str(ROOT / ".test_cache" / "hacklab")
os.environ["BASE_SOLVER_CACHE"] = str(ROOT / ".test_cache" / "base_solver")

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


def pytest_make_parametrize_id(val, argname):
    """File contents make unreadable ids, and gzip's hold the time, on which workers disagree."""
    return argname if isinstance(val, bytes) or (isinstance(val, str) and len(val) > 60) else None
