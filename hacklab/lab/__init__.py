"""The Python API: the one door for the command line, the TUI and notebooks."""

from hacklab.common.errors import HacklabError
from hacklab.common.windows import IS_WINDOWS, USE_WSL

if IS_WINDOWS:
    raise HacklabError(USE_WSL)
