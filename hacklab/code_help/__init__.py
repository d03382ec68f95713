"""What the built-in editor knows about the code: names, imports and marks. Nothing is built."""
