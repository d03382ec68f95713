"""Keeps release 0.1.0's `python -m hacklab.solvers.earlier` working."""

from hacklab.hacks.old_bases import main

if __name__ == "__main__":
    main()
