PYTHON ?= python3
DATA ?= data
BIN := .venv/bin
INSTALLED := .venv/installed
TOOLS := .tools/installed
NODE_TOOLS := node_modules/installed
NODE := PATH="$(CURDIR)/node_modules/.bin:$(CURDIR)/.tools/bin:$$PATH"
PINS := .constraints.txt infra/deployment/requirements.txt
PYTEST := $(BIN)/pytest --numprocesses=auto --maxprocesses=4 --dist=worksteal

# Or each of the many processes that the tests start would compile the source anew.
unexport PYTHONDONTWRITEBYTECODE

.PHONY: install demo serve test prove lint lint-scripts format docs bench browser

install: $(INSTALLED)

$(INSTALLED): pyproject.toml $(PINS)
	@$(PYTHON) -c 'import sys; sys.exit(sys.version_info < (3, 11) and "Python 3.11 or later is needed: make PYTHON=python3.11")'
	test -x $(BIN)/pip || $(PYTHON) -m venv .venv
	$(BIN)/pip install --quiet --disable-pip-version-check $(PINS:%=--constraint %) --editable '.[dev]'
	touch $@

$(TOOLS): .ci/install-tools
	sh .ci/install-tools $(PYTHON)
	touch $@

$(NODE_TOOLS): package-lock.json $(TOOLS)
	$(NODE) npm ci --ignore-scripts --silent
	touch $@

demo: install
	$(BIN)/mechinot demo

serve: install
	$(BIN)/mechinot serve --data $(DATA)

browser: install
	sh .ci/install-chromium $(BIN)/playwright

test: browser
	$(PYTEST) --ignore=tests/proofs -m "not slow"

prove: browser lint-scripts
	sh .ci/install-webkit
	$(BIN)/python -m tests.proofs.wheels
	$(PYTEST) --ignore=tests/proofs -m slow
	$(PYTEST) tests/proofs
	$(PYTEST) --storage=seaweedfs tests/season

lint: install lint-scripts
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports
	$(BIN)/cfn-lint infra/template.yaml --include-checks I --regions il-central-1 eu-central-1 us-east-1
	$(BIN)/cfn-lint infra/firewall.yaml --include-checks I --regions us-east-1

lint-scripts: install $(NODE_TOOLS)
	cd portal && ../.tools/bin/biome ci --colors=off --error-on-warnings
	.tools/bin/biome ci --colors=off --error-on-warnings --indent-style=space --line-width=100 .ci/scripts
	$(NODE) node .ci/scripts/check.js
	mkdir -p build
	$(BIN)/python -c 'import sys; from matcher_lambda.schemas import schema_of; sys.stdout.buffer.write(schema_of("api"))' > build/openapi.json
	$(NODE) openapi-typescript build/openapi.json --default-non-nullable=false --output build/routes.d.ts
	$(NODE) tsc

format: install $(TOOLS)
	$(BIN)/ruff format .
	cd portal && ../.tools/bin/biome check --write

docs: install
	$(BIN)/python -m docs.generate

bench: install $(TOOLS)
	$(BIN)/python -m benchmarks
