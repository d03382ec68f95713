"""Turns a unit, a folder of plain typed Python, into one C++ extension.

What has a type that C++ knows becomes C++. All else is done by Python itself, on views of the
compiled data, and so means what it always means. Start reading at translate.py.
"""
