PYTHON ?= python3
BIN := .venv/bin
PIP := $(BIN)/python -m pip install --quiet --constraint constraints.txt

.PHONY: run test lint bench test-cluster docs

run: .venv/.run  ## Run the example study
	@$(BIN)/snakemake
	@echo "Open $(CURDIR)/results/report.html"

test: .venv/.test  ## Run the tests
	$(BIN)/python -m pytest --numprocesses auto --dist loadgroup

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
