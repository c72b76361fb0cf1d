PYTHON ?= python3
BIN := .venv/bin
READY := .venv/.ready

.PHONY: run test lint check bench quick screenshot fuzz

run: $(READY)
	$(BIN)/folga sample_inputs/polivalente-thursday.toml

test: $(READY)
	$(BIN)/pytest -q -n 2

lint: $(READY)
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports

check: lint test

# `make bench ONLY="thesis assistant"` runs some of them.
bench: $(READY)
	$(BIN)/python -m tests.bench $(ONLY)

# `make quick AGAINST=410b460` compares the working tree with that commit, in five minutes.
quick: $(READY)
	$(BIN)/python -m tests.bench.bench_quick $(or $(AGAINST),HEAD)

# `make fuzz FOR=600` runs for that many seconds.
fuzz: $(READY)
	$(BIN)/python -m tests.fuzz $(or $(FOR),120)

# The picture in the README, and docs/keys.md.
screenshot: $(READY)
	$(BIN)/python -m tests.tui.manual

$(READY): pyproject.toml
	$(PYTHON) -m venv .venv
	$(BIN)/pip install --quiet --editable '.[dev]'
	touch $@
