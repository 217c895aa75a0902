PYTHON ?= python3
VENV ?= .venv
BIN := $(abspath $(VENV))/bin

.PHONY: demo test lint format picture

# Repair copies of the broken files in examples/.
demo: $(VENV)/.installed
	rm -rf build/demo && mkdir -p build && cp -R examples build/demo
	cd build/demo && "$(BIN)/tidyhook" --fix *

# TESTS narrows the run: make test TESTS=tests/files
test: $(VENV)/.installed-dev
	"$(BIN)/python" -m pytest -q --numprocesses auto --maxprocesses 8 --dist worksteal $(TESTS)

lint: $(VENV)/.installed-dev
	"$(BIN)/ruff" check
	"$(BIN)/ruff" format --check
	"$(BIN)/mypy" --strict tidyhook
	"$(BIN)/lint-imports"
	"$(BIN)/check-jsonschema" --builtin-schema vendor.github-actions action.yml
	"$(BIN)/check-jsonschema" --builtin-schema vendor.github-workflows .github/workflows/*.yml
	"$(BIN)/zizmor" --offline --quiet --persona pedantic action.yml .github/workflows

format: $(VENV)/.installed-dev
	"$(BIN)/ruff" check --fix-only
	"$(BIN)/ruff" format

# Redraw the README's picture.
picture: $(VENV)/.installed
	"$(BIN)/python" docs/picture.py

$(VENV)/.installed: pyproject.toml
	@$(PYTHON) -c 'import sys; sys.exit(sys.version_info < (3, 11) and "tidyhook needs Python 3.11 or later: make PYTHON=python3.11")'
	$(PYTHON) -m venv "$(VENV)"
	"$(BIN)/python" -m pip install --quiet --disable-pip-version-check --editable .
	@touch $@

$(VENV)/.installed-dev: $(VENV)/.installed
	"$(BIN)/python" -m pip install --quiet --disable-pip-version-check --editable '.[dev]'
	@touch $@
