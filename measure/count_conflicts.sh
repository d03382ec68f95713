#!/bin/sh
# Runs a solver of MiniSat's or CaDiCaL's kind, and prints its conflicts as hacklab reads them.
"$@" | sed -E 's/^(c )?conflicts *: *([0-9]+).*/c signature: conflicts=\2/'
