import pytest

from hacklab.check.findings import Kind, Severity
from hacklab.check.imports import missing_imports
from hacklab.common.errors import HackError
from tests.check.planted import JUMP, plant
from tests.check.reading import CASES, found, sources


def test_numpy_earns_a_warning_and_is_not_exported(lab, little_work, no_compiler):
    name = lab.hacks.import_file(CASES / "uses-numpy.patch")
    check = lab.check(name)
    warning = found(check, Kind.PACKAGE)
    assert check.ok and warning.severity is Severity.WARNING
    assert sources(warning) == ["import numpy as np"]
    with pytest.raises(HackError, match="sees only Python's standard library") as refusal:
        lab.export(name, "out")
    assert "Traceback" not in str(refusal.value) and not (lab.root / "out").exists()


@pytest.mark.parametrize(
    ("code", "is_missing"),
    [
        ("from scipy.stats import mode", True),
        ("__import__('yaml').dump(1)", True),
        ("import os.path, hacklab", True),
        ("import random, os.path; from . import heap; from base_solver import library", False),
        ("try:\n        import numpy\n    except ImportError:\n        pass", False),
    ],
)
def test_only_what_a_package_lacks_is_named(lab, code, is_missing):
    name = plant(lab, "mine", ("core/search.py", JUMP, f"    {code}\n{JUMP}"))
    assert bool(missing_imports(lab.hacks.patched(name))) is is_missing
