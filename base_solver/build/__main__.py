"""python -m base_solver.build --out DIR"""

import argparse
import gc
import shlex
import sys
from pathlib import Path

from .compiling import build
from .identity import PORTABLE_FLAGS, UNITS
from .sources import BuildError


def main() -> int:
    here = Path(__file__).parent.parent
    parser = argparse.ArgumentParser("python -m base_solver.build", description="Compile a unit.")
    parser.add_argument("--source", type=Path, default=here, help="a base_solver folder")
    parser.add_argument("--out", type=Path, help="where the C++ and the extension go")
    parser.add_argument("--unit", default="core", help=f"one of {', '.join(UNITS)}")
    parser.add_argument("--checked", action="store_true", help="check bounds and invariants")
    parser.add_argument("--flags", action="store_true", help="print the portable compiler flags")
    arguments = parser.parse_args()
    if arguments.flags:
        print(shlex.join(PORTABLE_FLAGS))
        return 0
    if not arguments.out:
        parser.error("--out is needed")
    gc.disable()  # what a build makes lives to its end
    try:
        build(arguments.source, arguments.out, arguments.unit, arguments.checked)
    except BuildError as error:
        print(error, file=sys.stderr)
        return 1
    return 0


if __name__ == "__main__":
    sys.exit(main())
