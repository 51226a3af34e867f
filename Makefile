PYTHON ?= python3
BIN := .venv/bin
INSTALLED := .venv/installed

.PHONY: install demo test lint format bench browser

install: $(INSTALLED)

$(INSTALLED): pyproject.toml .constraints.txt
	@$(PYTHON) -c 'import sys; sys.exit(sys.version_info < (3, 11) and "Python 3.11 or later is needed: make PYTHON=python3.11")'
	test -x $(BIN)/pip || $(PYTHON) -m venv .venv
	$(BIN)/pip install --quiet --disable-pip-version-check --constraint .constraints.txt --editable '.[dev]'
	touch $@

demo: install
	$(BIN)/mechinot demo

browser: install
	sh .ci/install-chromium $(BIN)/playwright

test: browser
	$(BIN)/pytest --numprocesses=auto --maxprocesses=4

lint: install
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports
	cd portal && ../$(BIN)/biome ci --error-on-warnings

format: install
	$(BIN)/ruff format .
	cd portal && ../$(BIN)/biome format --write

bench: install
	$(BIN)/python -m benchmarks
