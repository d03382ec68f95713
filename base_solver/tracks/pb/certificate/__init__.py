"""VeriPB 2.0 certificates for UNSAT and OPTIMUM.

A checker sees only the OPB file, so every clause that a solver is given must be derived from it.
The encodings note what their new variables mean (`derive.py`) in a journal (`journal.py`), which
is written out (`proof.py`) once the answer is known.
"""
