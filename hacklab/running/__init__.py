"""Runs untrusted programs: limits, measurement, the sandbox, and executors."""
