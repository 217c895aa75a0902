PYTHON ?= python3
VENV ?= .venv
BIN := $(abspath $(VENV))/bin

.PHONY: demo test lint format

# Repair copies of the broken files in examples/.
demo: $(VENV)/.installed
	rm -rf build/demo && mkdir -p build && cp -R examples build/demo
	cd build/demo && "$(BIN)/tidyhook" --fix *

# TESTS narrows the run: make test TESTS=tests/files
test: $(VENV)/.installed-dev
	"$(BIN)/python" -m pytest -q $(TESTS)

lint: $(VENV)/.installed-dev
	"$(BIN)/ruff" check
	"$(BIN)/ruff" format --check
	"$(BIN)/mypy" --strict tidyhook
	"$(BIN)/lint-imports"

format: $(VENV)/.installed-dev
	"$(BIN)/ruff" check --fix-only
	"$(BIN)/ruff" format

$(VENV)/.installed: pyproject.toml
	@$(PYTHON) -c 'import sys; sys.exit(sys.version_info < (3, 11) and "tidyhook needs Python 3.11 or later: make PYTHON=python3.11")'
	$(PYTHON) -m venv "$(VENV)"
	"$(BIN)/python" -m pip install --quiet --disable-pip-version-check --editable .
	@touch $@

$(VENV)/.installed-dev: $(VENV)/.installed
	"$(BIN)/python" -m pip install --quiet --disable-pip-version-check --editable '.[dev]'
	@touch $@
