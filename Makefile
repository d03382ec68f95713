PYTHON ?= python3
BIN := .venv/bin
SUITE ?= standard

.PHONY: bench tui test pytest lint speed

bench: .venv/installed
	$(BIN)/hacklab bench lbd

tui: .venv/installed
	$(BIN)/hacklab

test: .venv/installed-dev
	$(MAKE) --no-print-directory -j2 lint pytest

# Tests start hundreds of Pythons, which must not each compile the source if bytecode is not kept.
pytest: .venv/installed-dev
	$(BIN)/python -m compileall -q hacklab base_solver
	$(BIN)/pytest -n auto --dist loadfile --no-loadscope-reorder

lint: .venv/installed-dev
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports

speed: .venv/installed
	$(BIN)/python -m measure.speed "$(SUITE)"

# Without Debian's python3-venv, the second step fails half way.
$(BIN)/pip:
	@$(PYTHON) -c 'import sys; sys.exit(sys.version_info < (3, 11))' || { \
		echo "hacklab needs Python 3.11 or later, and $(PYTHON) is not." \
			"Install one, then name it: make PYTHON=python3.12" >&2; exit 1; }
	$(PYTHON) -m venv --clear .venv || { rm -rf .venv; exit 1; }

# pip would compile the packages on one core. Like pip, this passes over files that do not compile.
define install
$(BIN)/python -m pip install --quiet --disable-pip-version-check --no-compile --editable $(1)
$(BIN)/python -W ignore -m compileall -qq -j0 .venv/lib || true
endef

.venv/installed: pyproject.toml | $(BIN)/pip
	$(call install,.)
	touch $@

.venv/installed-dev: pyproject.toml | $(BIN)/pip
	$(call install,".[dev]")
	touch .venv/installed $@
