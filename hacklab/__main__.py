"""`python -m hacklab` is the `hacklab` command."""

import sys

from hacklab.cli.main import main

sys.exit(main())
