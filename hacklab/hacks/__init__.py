"""Hacks as files: reading, stacking, sizing and storing them. Nothing here builds or runs one."""
