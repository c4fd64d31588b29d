# Each target first makes .venv from the pinned versions in requirements/.
PYTHON ?= python3
BIN := .venv/bin
CORES ?=

.PHONY: run test test-slow test-all test-long test-conda test-windows lint docs benchmark pins

run: .venv/run
	$(BIN)/python -m tohora run $(if $(CORES),--cores $(CORES))

test: .venv/dev
	$(BIN)/python -m pytest -q -n auto --dist worksteal

test-slow: .venv/dev
	$(BIN)/python -m pytest -q -n auto --dist worksteal -m "slow and not long"

test-all: .venv/dev
	$(BIN)/python -m pytest -q -n auto --dist worksteal -m "not long"

test-long: .venv/dev
	$(BIN)/python -m pytest -q -n auto --dist worksteal -m long

test-conda:
	bash .ci/conda

test-windows: .venv/dev
	bash .ci/windows

lint: .venv/dev
	$(BIN)/python -m ruff check .
	$(BIN)/python -m ruff format --check .
	$(BIN)/snakefmt --check Snakefile rules
	$(BIN)/python -m mypy
	$(BIN)/lint-imports --no-cache

docs: .venv/dev
	PYTHONPATH=tests $(BIN)/python tests/published/page.py
	$(BIN)/python tests/config/reference_page.py
	$(BIN)/python tests/reference_pages.py
	$(BIN)/python tests/workflow/rule_graph.py

benchmark: .venv/dev
	$(BIN)/python benchmarks/run.py $(TOPICS)

# Pins for every platform and Python version, with no download addresses.
pins: .venv/pyvenv.cfg
	$(BIN)/python -m pip install --quiet uv
	$(BIN)/uv pip compile --quiet --universal --python-version 3.11 --no-header --no-annotate \
		--extra dev pyproject.toml --output-file requirements/dev.txt
	$(BIN)/uv pip compile --quiet --universal --python-version 3.11 --no-header --no-annotate \
		--constraint requirements/dev.txt pyproject.toml --output-file requirements/run.txt

.venv/pyvenv.cfg:
	@$(PYTHON) -c 'import sys; sys.exit(not (3, 11) <= sys.version_info < (3, 14) and \
		"tohora needs Python 3.11 to 3.13. Name one, as in: make run PYTHON=python3.12")'
	$(PYTHON) -m venv .venv

.venv/run .venv/dev: .venv/%: requirements/%.txt pyproject.toml | .venv/pyvenv.cfg
	$(BIN)/python -m pip install --quiet --disable-pip-version-check --no-deps --requirement $<
	$(BIN)/python -m pip install --quiet --disable-pip-version-check --no-deps --editable .
	$(BIN)/python -m compileall -q src
	touch $@
