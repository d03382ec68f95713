import subprocess
import sys

from hacklab.running import doctor, machine
from tests.conftest import ROOT


def test_the_host_is_the_same_in_another_process_with_fewer_cores():
    source = (
        "import os; os.sched_setaffinity(0, {min(os.sched_getaffinity(0))});"
        "from hacklab.running.machine import host; print(host().id, host().cores)"
    )
    said = subprocess.check_output([sys.executable, "-c", source], cwd=ROOT, text=True)
    assert said.split() == [machine.host().id, "1"]


def test_another_name_is_another_host(monkeypatch):
    here = machine.host()
    monkeypatch.setattr("platform.node", lambda: "another-node")
    assert machine.host.__wrapped__().id != here.id


def test_every_topic_is_examined(monkeypatch):
    monkeypatch.setattr(doctor, "NOISE_SAMPLES", 2)
    found = {finding.topic: finding for finding in doctor.findings()}
    assert {"compiler", "sandbox", "cores", "memory", "load", "timing noise"} <= set(found)
    assert found["compiler"].ok
    assert "varies by" in found["timing noise"].detail


def test_a_missing_compiler_comes_with_what_to_install(monkeypatch):
    monkeypatch.setenv("CXX", "no-such-compiler")
    assert "apt install g++" in doctor.compiler().remedy
    assert "C++ compiler" in doctor.sandbox().remedy


def test_a_broken_compiler_is_found_out(monkeypatch):
    monkeypatch.setenv("CXX", "false")
    assert "cannot build" in doctor.compiler().detail


def test_missing_headers_come_with_what_to_install(monkeypatch, tmp_path):
    monkeypatch.setattr("sysconfig.get_path", lambda _: str(tmp_path))
    assert "-dev" in doctor.headers().remedy


def test_a_sandbox_that_is_switched_off_is_reported(monkeypatch):
    monkeypatch.setenv("HACKLAB_SANDBOX", "off")
    finding = doctor.sandbox()
    assert "read and change your files" in finding.detail
    assert "HACKLAB_SANDBOX" in finding.remedy


def test_little_memory_comes_with_flags_that_fit(monkeypatch):
    monkeypatch.setattr(machine, "free_memory_mb", lambda: 700)
    assert "--jobs 1 --memory 700" in doctor.memory().remedy


def test_noise_is_judged_by_its_spread():
    assert doctor.judge_noise([1.0, 1.01, 0.99]).ok
    assert not doctor.judge_noise([1.0, 1.3, 0.9]).ok
