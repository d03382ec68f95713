"""Stored runs, what they show, and reports on them."""
