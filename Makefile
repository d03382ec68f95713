PYTHON ?= python3
BIN := .venv/bin
SUITE ?= standard

.PHONY: bench tui test lint speed

bench: .venv/installed
	$(BIN)/hacklab bench lbd

tui: .venv/installed
	$(BIN)/hacklab

test: lint
	$(BIN)/pytest -n auto --dist loadfile

lint: .venv/installed-dev
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports

speed: .venv/installed
	$(BIN)/python -m measure.speed "$(SUITE)"

# Not python: without Debian's python3-venv, a failed attempt leaves that behind.
$(BIN)/pip:
	$(PYTHON) -m venv .venv

.venv/installed: pyproject.toml | $(BIN)/pip
	$(BIN)/python -m pip install --quiet --disable-pip-version-check --editable .
	touch $@

.venv/installed-dev: pyproject.toml | $(BIN)/pip
	$(BIN)/python -m pip install --quiet --disable-pip-version-check --editable ".[dev]"
	touch .venv/installed $@
