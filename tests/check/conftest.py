import pytest

from tests.cli.conftest import hacklab  # noqa: F401
from tests.lab.conftest import lab  # noqa: F401


@pytest.fixture
def no_compiler(monkeypatch):
    monkeypatch.setenv("CXX", "no-such-compiler")
    for module in ("check.own_base", "solvers.resolver"):
        monkeypatch.setattr(f"hacklab.{module}.can_compile", lambda: False)
