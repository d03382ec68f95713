import os
import subprocess
import sys

import pytest

from hacklab.solvers.export.scripts import python_build_script

MAC_FLAGS = "-shared -fPIC -undefined dynamic_lookup"


@pytest.mark.parametrize("exported_with", ["-shared -fPIC", MAC_FLAGS])
@pytest.mark.parametrize(("system", "count"), [("Linux", 0), ("Darwin", 1)])
def test_a_package_takes_the_flags_of_the_system_that_builds_it(
    tmp_path, exported_with, system, count
):
    (tmp_path / "build.sh").write_text(python_build_script(["core"], exported_with))
    (tmp_path / "uname").write_text(f"#!/bin/sh\necho {system}\n")
    (tmp_path / "uname").chmod(0o755)
    env = {"PATH": f"{tmp_path}:{os.environ['PATH']}", "CXX": "echo", "PYTHON": sys.executable}
    printed = subprocess.check_output(["sh", tmp_path / "build.sh"], env=env, text=True)
    assert printed.startswith("-shared -fPIC ")
    assert printed.count("-undefined dynamic_lookup") == count
