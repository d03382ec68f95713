"""One module a family of generated instances; `generator.py` says what each must hold."""
