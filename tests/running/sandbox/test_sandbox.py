import os
import shutil
import socket
import subprocess
import sys
import tempfile
from pathlib import Path

import pytest

from hacklab.common import native
from hacklab.common.errors import InputError
from hacklab.running.limits import Limits
from hacklab.running.process import Command, Ending
from hacklab.running.sandbox import access, supervisor
from tests.conftest import ROOT
from tests.running.programs import python, shell

confined = pytest.mark.parametrize("means", ["namespaces", "landlock"], indirect=True)
in_namespaces = pytest.mark.parametrize("means", ["namespaces"], indirect=True)


@pytest.fixture
def note(tmp_path):
    (tmp_path / "notes").mkdir()
    (tmp_path / "notes" / "note").write_text("text")
    return tmp_path / "notes" / "note"


def can_read(run, path, **fields):
    return run(shell('cat "$1"', path, **fields)).succeeded


@confined
def test_only_what_is_granted_can_be_read(run, note):
    assert not can_read(run, note)
    assert can_read(run, note, readable=[note])
    assert can_read(run, note, readable=[note.parent])


@confined
def test_a_granted_path_works_through_its_links(run, note, tmp_path):
    (tmp_path / "hop").symlink_to("notes")
    (tmp_path / "link").symlink_to(tmp_path / "hop" / ".." / "hop" / "note")
    (tmp_path / "loop").symlink_to("loop")
    paths = [tmp_path / name for name in ("link", "loop", "absent")]
    assert can_read(run, tmp_path / "link", readable=paths)


@confined
def test_a_granted_path_works_through_a_folder_that_stays_closed(run, note, tmp_path):
    """As when hacklab is started by `../.venv/bin/python`."""
    (tmp_path / "lab").mkdir()
    (tmp_path / "lab" / "secret").write_text("hush")
    roundabout = tmp_path / "lab" / ".." / "notes" / "note"
    assert can_read(run, roundabout, readable=[roundabout])
    assert not can_read(run, tmp_path / "lab" / "secret", readable=[roundabout])


@confined
@pytest.mark.parametrize(
    "change",
    ['echo x >> "$1"', 'rm "$1"', 'mv "$1" "$1.old"', 'touch "$1.new"', 'ln "$1" a && echo x > a'],
)
def test_nothing_outside_can_be_changed(run, note, change):
    assert not run(shell(change, note, readable=[note.parent])).succeeded
    assert [(path, path.read_text()) for path in note.parent.iterdir()] == [(note, "text")]


@in_namespaces
@pytest.mark.parametrize("call", ["truncate(path, 0)", "chmod(path, 0)", "utime(path, (0, 0))"])
def test_nor_can_a_size_a_mode_or_a_date(run, note, call):
    before = note.stat()
    assert "Error" in run(python(f"path = sys.argv[1]; os.{call}", note, readable=[note])).tail
    assert note.stat() == before


@confined
def test_the_folder_and_the_usual_devices_are_open(run, folder):
    script = "mkdir a && echo x > a/b && mv a/b c && echo y >/dev/null && echo z >/dev/stderr"
    assert run(shell(script)).tail == "z"
    assert (folder / "c").read_text() == "x\n"


@confined
def test_a_lab_and_a_home_inside_a_system_folder_stay_closed(run, tmp_path, monkeypatch):
    system = tmp_path / "opt"
    names = ["tool/x", "home/secret", "lab/.hacklab/results", "lab/.hacklab/builds/x", "other/x"]
    for name in names:
        (system / name).parent.mkdir(parents=True, exist_ok=True)
        (system / name).write_text(name + "\n")
    (system / "shortcut").symlink_to("home")
    monkeypatch.setattr(access, "SYSTEM", (*access.SYSTEM, str(system)))
    monkeypatch.setenv("HOME", str(system / "home"))
    monkeypatch.chdir(system / "lab")
    paths = [system / name for name in (*names, "shortcut/secret")]
    fields = {"readable": [system / "lab/.hacklab/builds"], "hidden": [system / "other"]}
    done = run(shell('cat "$@"', *paths, **fields))
    assert done.output.read_text().split() == ["tool/x", "lab/.hacklab/builds/x"]


@confined
@pytest.mark.parametrize("private", ["cache", "temporary"])
def test_so_do_the_cache_and_other_runs_folders(run, note, monkeypatch, private):
    monkeypatch.setattr(access, "SYSTEM", (*access.SYSTEM, str(note.parent.parent)))
    assert can_read(run, note)
    if private == "cache":
        monkeypatch.setenv("HACKLAB_CACHE", str(note.parent))
    else:
        monkeypatch.setattr(tempfile, "tempdir", str(note.parent))
    assert not can_read(run, note)


@confined
def test_a_python_in_the_lab_or_the_home_opens_only_itself(run, tmp_path, monkeypatch):
    names = ["lib/module", "share/keys", ".hacklab/results"]
    for name in names:
        (tmp_path / "lab" / name).parent.mkdir(parents=True)
        (tmp_path / "lab" / name).write_text(name + "\n")
    monkeypatch.setattr(sys, "prefix", str(tmp_path / "lab"))
    paths = [tmp_path / "lab" / name for name in names]
    assert run(shell('cat "$@"', *paths)).output.read_text().split() == names[:1]
    beside_the_solver = run(shell('cat "$@"', *paths, readable=[tmp_path / "lab"]))
    assert beside_the_solver.output.read_text().split() == names[:2]


@confined
def test_packages_from_elsewhere_are_found_but_not_the_users_own_code(run, tmp_path, monkeypatch):
    for name, module in (("site-packages", "offered"), ("project", "private")):
        (tmp_path / name).mkdir()
        (tmp_path / name / f"{module}.py").write_text(f"print('{module}')")
        monkeypatch.syspath_prepend(tmp_path / name)
    monkeypatch.setenv("PYTHONPATH", f"{tmp_path}/site-packages:{tmp_path}/project")
    assert run(python("import offered, private")).output.read_text() == "offered\n"
    assert not can_read(run, tmp_path / "project" / "private.py")


def test_the_environment_is_minimal(run, folder, monkeypatch):
    monkeypatch.setenv("SECRET_TOKEN", "hush")
    shown = run(Command(["env"])).output.read_text()
    assert "hush" not in shown
    assert f"TMPDIR={folder}\n" in shown


@confined
def test_the_compiler_and_installed_packages_work(run):
    script = """echo 'int main() { return 5; }' > a.cpp && "$@" a.cpp && ./a.out"""
    assert run(shell(script, *native.compiler())).exit_code == 5
    assert run(Command([sys.executable, "-c", "import Cython"])).succeeded


@confined
@pytest.mark.parametrize("family", ["AF_INET", "AF_UNIX"])
def test_a_server_outside_is_out_of_reach(run, family):
    with socket.socket(getattr(socket, family)) as server, tempfile.TemporaryDirectory() as place:
        server.bind(("127.0.0.1", 0) if family == "AF_INET" else f"{place}/server")
        server.listen()
        server.setblocking(False)
        source = f"import socket; socket.socket(socket.{family}).connect({server.getsockname()!r})"
        assert "Error: [Errno" in run(python(source)).tail
        with pytest.raises(BlockingIOError):
            server.accept()


@in_namespaces
def test_a_run_has_a_loopback_and_shared_memory_of_its_own(run, tmp_path):
    source = """
        import socket, multiprocessing
        server = socket.create_server(("127.0.0.1", 0))
        socket.create_connection(server.getsockname()).send(b"hello")
        with multiprocessing.Lock(), open(sys.argv[1], "wb") as shared:
            shared.write(server.accept()[0].recv(5))
        print(open(sys.argv[1]).read())
    """
    shared = Path("/dev/shm") / f"hacklab-test-{os.getpid()}"
    assert run(python(source, shared)).tail == "hello"
    assert not shared.exists()


@in_namespaces
def test_shared_memory_counts_as_memory(run):
    script = "head -c 90000000 /dev/zero > /dev/shm/hoard; sleep 60"
    assert run(shell(script), Limits.by_cpu(60, 40)).ending is Ending.MEMOUT


@confined
def test_other_processes_are_out_of_reach(run, means):
    if means == "landlock" and supervisor.protection().landlock < supervisor.LANDLOCK_SIGNALS:
        pytest.skip("this kernel's Landlock does not govern signals")
    source = """
        import resource
        other = int(sys.argv[1])
        for attempt in (
            lambda: os.kill(other, signal.SIGKILL),
            lambda: resource.prlimit(other, resource.RLIMIT_CPU, (0, 0)),
            lambda: resource.prlimit(os.getppid(), resource.RLIMIT_NOFILE, (0, 0)),
            lambda: open(f"/proc/{other}/environ").read(),
            lambda: open(f"/proc/{os.getppid()}/fd/1", "w"),
        ):
            try: attempt(); print("done")
            except OSError: print("refused")
        try: os.kill(os.getppid(), signal.SIGKILL)
        except OSError: pass
    """
    with subprocess.Popen(["sleep", "120"]) as other:
        done = run(python(source, other.pid))
        survived = other.poll() is None
        other.kill()
    assert done.tail.split() == ["refused"] * 5
    assert survived and done.succeeded


AS_NOBODY = """
import os, pathlib, sys, sysconfig
from hacklab.common import native
from hacklab.running.process import execute
from tests.running.programs import ROOMY, shell
place = pathlib.Path(sys.argv[1])
native.compiled = lambda source: place / "supervisor"
sysconfig.get_paths()  # imports a module, which that user may not be able to read
os.setgroups([]); os.setgid(65534); os.setuid(65534)
(place / "run").mkdir()
(place / "own").write_text("secret")
done = execute(shell("id -u; echo x > a && cat a ../own"), ROOMY, place / "run")
print(done.output.read_text())
"""


@confined
@pytest.mark.skipif(os.geteuid() != 0, reason="every other test shows it already")
def test_it_works_without_root(means):
    with tempfile.TemporaryDirectory() as place:
        Path(place).chmod(0o777)
        shutil.copy(supervisor.protection().program, Path(place, "supervisor"))
        argv = [sys.executable, "-c", AS_NOBODY, place]
        env = {**os.environ, "HACKLAB_CACHE": f"{place}/cache"}
        done = subprocess.run(argv, cwd=ROOT, env=env, capture_output=True, text=True)
    assert done.stdout.split() == ["65534", "x"], done.stderr


def test_a_missing_sandbox_is_mentioned_once(monkeypatch, caplog):
    monkeypatch.setenv("CXX", "another-missing-compiler")
    for _ in range(2):
        assert "use the network" in supervisor.protection().gaps
    assert caplog.text.count("sandbox is incomplete") == 1


def test_a_mistyped_setting_is_refused(monkeypatch):
    monkeypatch.setenv("HACKLAB_SANDBOX", "of")
    with pytest.raises(InputError, match="Did you mean 'off'"):
        supervisor.protection()
