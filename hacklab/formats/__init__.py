"""Readers and writers: instances, solver output and YAML, in whatever form they were saved."""
