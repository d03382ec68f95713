"""The command line: it takes input and shows results, and `hacklab.lab` does the work."""

import sys

from hacklab.common.windows import IS_WINDOWS, USE_WSL

if IS_WINDOWS:  # Here, because the next import would fail there.
    sys.exit(USE_WSL)
