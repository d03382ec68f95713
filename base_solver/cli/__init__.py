"""The solver as a program: its flags and what it prints."""
