PYTHON ?= python3
BIN := .venv/bin
PYTEST := $(BIN)/pytest --numprocesses logical --maxprocesses 4 --dist worksteal
REFERENCE ?= $(wildcard ../shared/tools/reference.py)
CORPUS ?= $(WDVIZ_CORPUS)

.PHONY: run test test-quick lint bench classroom

run: .venv/installed
	$(BIN)/wdviz app $(ARGS)

# Each server and worker would otherwise compile the package, where Python may not write bytecode.
test: .venv/installed-dev
	$(BIN)/python -m compileall -q wdviz
	$(PYTEST) $(ARGS)

test-quick: .venv/installed-dev
	$(PYTEST) -m "not browser" $(ARGS)

lint: .venv/installed-dev .ci/node_modules/installed
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	.ci/node_modules/.bin/eslint --config .ci/eslint.config.mjs --max-warnings 0 .
	$(BIN)/mypy
	$(BIN)/lint-imports

bench: .venv/installed-dev
	@test -n "$(REFERENCE)" || { echo "usage: make bench REFERENCE=path/to/reference.py [CORPUS=folder]"; exit 2; }
	$(BIN)/python -m benchmarks.solver --reference "$(REFERENCE)" $(if $(CORPUS),--corpus "$(CORPUS)")
	$(BIN)/python -m benchmarks.browser --reference "$(REFERENCE)"

classroom: .venv/installed-dev
	$(BIN)/python -m benchmarks.classroom

$(BIN)/python:
	$(PYTHON) -m venv .venv

.venv/installed: requirements.txt pyproject.toml | $(BIN)/python
	$(BIN)/python -m pip install --editable .
	touch $@

.venv/installed-dev: requirements.txt pyproject.toml | $(BIN)/python
	$(BIN)/python -m pip install --editable ".[dev]"
	touch $@ .venv/installed

.ci/node_modules/installed: .ci/package.json .ci/package-lock.json
	cd .ci && npm ci --include=dev --ignore-scripts --no-audit --no-fund
	touch $@
