"""Turns a unit, a folder of plain typed Python, into one C++ extension by way of Cython."""
