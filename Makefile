# Every target sets up what it needs: a virtual environment, and system packages where apt can install them.
PYTHON ?= python3
BIN := .venv/bin
INSTALL := $(BIN)/uv pip install --quiet --compile-bytecode --python $(BIN)/python --constraint constraints.txt

.PHONY: demo test lint bench docs pictures constraints

demo: .venv/installed
	@.ci/system-packages reports || true
	$(BIN)/python examples/demo.py

test: .venv/installed-dev
	@.ci/system-packages reports tests
	OMP_NUM_THREADS=1 OPENBLAS_NUM_THREADS=1 $(BIN)/pytest -n 2 --dist loadfile $(ARGS)

lint: .venv/installed-dev
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports

bench: .venv/installed-dev
	@.ci/system-packages reports tests bench
	$(BIN)/python -m benchmarks.run $(ARGS)

docs: .venv/installed-dev
	$(BIN)/python -m docs.generate_brief
	$(BIN)/python -m docs.generate_validation

pictures: .venv/installed-dev
	@.ci/system-packages reports tests
	$(BIN)/python -m docs.make_pictures

constraints: $(BIN)/uv
	$(BIN)/uv pip compile --quiet --universal --python-version 3.11 --extra dev --no-header --no-annotate \
		--output-file constraints.txt pyproject.toml

$(BIN)/uv:
	$(PYTHON) -m venv .venv
	$(BIN)/python -m pip install --quiet --constraint constraints.txt uv

.venv/installed: pyproject.toml constraints.txt | $(BIN)/uv
	$(INSTALL) --editable .
	@touch $@

.venv/installed-dev: pyproject.toml constraints.txt | $(BIN)/uv
	$(INSTALL) --editable '.[dev]'
	@touch $@ .venv/installed
