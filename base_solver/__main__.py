"""python -m base_solver [FLAGS] [FILE [RESULT]]"""

import sys

if sys.platform == "win32":
    sys.exit("This solver does not run on Windows itself, so use WSL: run `wsl --install` first.")

from .cli.program import run_and_exit

run_and_exit()
