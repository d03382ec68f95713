"""hacklab needs the processes, signals and limits of Unix."""

import sys

IS_WINDOWS = sys.platform == "win32"
USE_WSL = "hacklab does not run on Windows itself, so install it in WSL: run `wsl --install` first."
