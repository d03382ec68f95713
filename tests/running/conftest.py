import pytest

from hacklab.running.process import execute
from hacklab.running.sandbox import supervisor
from tests.running.programs import ROOMY


@pytest.fixture(params=["namespaces", "landlock", "plain"])
def means(request, monkeypatch):
    """Each way of containing a run that some machine is left with."""
    monkeypatch.setenv("HACKLAB_SANDBOX", "landlock" if request.param == "landlock" else "auto")
    if request.param == "plain":
        monkeypatch.setenv("CXX", "no-such-compiler")
    elif request.param != "strongest" and not getattr(supervisor.protection(), request.param):
        pytest.skip(f"this machine offers no {request.param}")
    return request.param


@pytest.fixture
def folder(tmp_path):
    (tmp_path / "run").mkdir()
    return tmp_path / "run"


@pytest.fixture
def run(means, folder):
    return lambda command, limits=ROOMY, **options: execute(command, limits, folder, **options)
