PYTHON ?= python3
BIN := .venv/bin
INSTALL ?= $(BIN)/pip install
SQL := macros models tests/generic tests/singular

.PHONY: build test quick pytest lint lint-meanwhile lint-python lint-sql generated benchmark accuracy clean supported-python

build: .venv/installed
	$(BIN)/cohortcast build

# The linters run beside pytest at a low priority, in the time that its workers spend waiting.
test: .venv/installed
	$(MAKE) --no-print-directory --jobs 2 pytest lint-meanwhile

# The workers fill the cores, where OpenBLAS's own threads spin as they wait and make statsmodels seven times slower.
pytest:
	OPENBLAS_NUM_THREADS=1 $(BIN)/pytest -n 2 --dist loadgroup $(PYTEST_OPTIONS)

# Lint of Python, and the tests that need no build and no real data.
quick: .venv/installed
	$(MAKE) --no-print-directory --jobs 2 lint-python pytest PYTEST_OPTIONS='--quick --quiet'

lint-meanwhile:
	nice -n 19 $(MAKE) --no-print-directory lint-python lint-sql

lint: .venv/installed
	$(MAKE) --no-print-directory --jobs 2 lint-python lint-sql

lint-python:
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports --no-cache

lint-sql:
	$(BIN)/sqlfluff lint --processes 2 $(SQL)

generated: .venv/installed
	$(BIN)/python -m scripts.generate

benchmark: .venv/installed .venv-peers/installed
	PYTHONPATH=src $(BIN)/python -m benchmarks --peers .venv-peers/bin/python $(ARGS)

accuracy: OUT ?= output/accuracy
accuracy: .venv/installed
	$(if $(DATA),,$(error Name the folder of real data: make accuracy DATA=FOLDER))
	$(BIN)/python -m benchmarks.accuracy "$(DATA)" "$(OUT)"
	$(BIN)/python -m benchmarks.ages_and_races "$(DATA)" "$(OUT)"
	$(BIN)/python -m benchmarks.intervals "$(DATA)" "$(OUT)" --seed "$(OUT)/interval_scales.csv"
	$(BIN)/python -m benchmarks.small_areas "$(DATA)" "$(OUT)" --seeds "$(OUT)"
	$(BIN)/python -m benchmarks.zones "$(DATA)" "$(OUT)"
	$(BIN)/python -m benchmarks.ensemble_constants "$(DATA)"
	$(BIN)/python -m benchmarks.official_projections "$(DATA)" "$(OUT)"
	$(BIN)/python -m benchmarks.income_agreement "$(OUT)/louisiana_block_groups/warehouse.duckdb" "$(DATA)/reference"

clean:
	rm -rf output target logs

supported-python:
	@$(PYTHON) -c 'import sys; (3, 11) <= sys.version_info < (3, 14) or sys.exit("cohortcast needs Python 3.11, 3.12 or 3.13, and $(PYTHON) is %d.%d. Name another, as in: make build PYTHON=python3.13" % sys.version_info[:2])'

.venv/installed: pyproject.toml constraints.txt
	@$(MAKE) --no-print-directory supported-python
	$(PYTHON) -m venv .venv
	$(INSTALL) --quiet --no-compile --constraint constraints.txt --editable '.[dev]'
	touch $@

.venv-peers/installed: benchmarks/peers.txt
	$(PYTHON) -m venv .venv-peers
	.venv-peers/bin/pip install --quiet --requirement benchmarks/peers.txt
	touch $@
