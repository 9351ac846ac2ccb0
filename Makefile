PYTHON ?= python3
BIN := .venv/bin
PIP := $(BIN)/python -m pip install --quiet --constraint constraints.txt
LOWEST := .venv/lowest
LOWEST_TESTS := src tests/released tests/files/test_reader.py tests/cycles/measured/test_reading.py -k "not example"

.PHONY: run test test-lowest lint bench test-cluster docs

run: .venv/.run  ## Run the example study
	@$(BIN)/snakemake
	@echo "Open $(CURDIR)/results/report.html"

test: .venv/.test  ## Run the tests
	$(BIN)/python -m pytest --numprocesses auto --dist loadgroup

test-lowest: .venv/.lowest  ## Run a study and the readers on the oldest versions that pyproject.toml allows
	NUMBA_CACHE_DIR=$(CURDIR)/$(LOWEST)/kernels $(LOWEST)/bin/python -m pytest -q -p no:cacheprovider $(LOWEST_TESTS)

lint: .venv/.test
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy

bench: .venv/.bench  ## All benchmarks, or those named: make bench ONLY=crossing
	$(BIN)/python -m benchmarks $(ONLY)

test-cluster: .venv/.slurm  ## Run a study through a one-node Slurm; see docs/clusters.md
	$(BIN)/python -m tests.cluster.slurm_study

docs: .venv/.run  ## Regenerate the manual's pages on the config and the result tables
	$(BIN)/python -m spanlife.study.reference > docs/configuration.md
	$(BIN)/python -m spanlife.results.manual docs/results.md

$(BIN)/python:
	$(PYTHON) -m venv .venv

.venv/.run: pyproject.toml constraints.txt | $(BIN)/python
	$(PIP) --editable .
	@touch $@

# The benchmarks and the cluster's study are built on the tests' helpers, so they need the tests' packages.
.venv/.test .venv/.bench .venv/.slurm: .venv/.%: pyproject.toml constraints.txt | $(BIN)/python
	$(PIP) --editable ".[test,$*]"
	@touch $@ .venv/.test .venv/.run

.venv/.lowest: pyproject.toml | $(BIN)/python
	$(PYTHON) -m venv --clear $(LOWEST)
	sed -n '/^dependencies/,/^]/s/ *"\(.*\)>=\([0-9.]*\).*/\1==\2/p' pyproject.toml > $(LOWEST)/bounds.txt
	$(LOWEST)/bin/python -m pip install --quiet --no-compile --constraint $(LOWEST)/bounds.txt --editable . hypothesis openpyxl pytest xlwt
	@touch $@
