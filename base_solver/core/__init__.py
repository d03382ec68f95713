"""The solver itself. Start reading at search.py; state.py lists all that it knows."""
