"""A workbench for hacks to a SAT solver. `hacklab.Lab` is the way in.

The public names are those of `__init__.pyi`; all else in this package is internal.
"""

import lazy_loader

from hacklab.common.version import __version__ as __version__

# Each is imported on first use, so that `hacklab --help` pays for none of them.
__getattr__, __dir__, __all__ = lazy_loader.attach_stub(__name__, __file__)
