PYTHON ?= python3
BIN := .venv/bin
READY := .venv/.ready

.PHONY: run test test-slow test-install lint reference trials bench fits pictures messages lock

run: $(READY)
	$(BIN)/salar serve $(ARGS)

# Tests start many Salar processes: these keep their bytecode, and leave no threads spinning.
PYTEST := PYTHONDONTWRITEBYTECODE= OPENBLAS_NUM_THREADS=1 $(BIN)/pytest \
	--numprocesses 2 --dist loadgroup --no-loadscope-reorder

test: .venv/.ready-dev
	$(PYTEST) $(ARGS)

test-slow: .venv/.ready-dev
	$(PYTEST) -m lengthy $(ARGS)

test-install: .venv/.ready-dev
	$(BIN)/pytest -m install $(ARGS)

lint: .venv/.ready-dev
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports

reference: .venv/.ready-dev
	$(BIN)/pytest -m reference -rsP $(ARGS)

trials: $(READY)
	OPENBLAS_NUM_THREADS=1 $(BIN)/python -m trials $(ARGS)

bench: .venv/.ready-dev
	$(BIN)/python -m benchmarks $(ARGS)

fits: $(READY)
	$(BIN)/python -m salmon_core.workflow.bundled_fits

pictures: .venv/.ready-dev
	$(BIN)/python -m docs.take_pictures

messages: $(READY)
	$(BIN)/python -m salmon_core.language.extraction

lock: .venv/.ready-dev
	$(BIN)/uv pip compile -q --no-header --no-annotate --universal pyproject.toml -o requirements.txt
	$(BIN)/uv pip compile -q --no-header --no-annotate --universal --extra dev -c requirements.txt \
		pyproject.toml -o requirements-dev.txt

$(READY): requirements.txt pyproject.toml
	test -x $(BIN)/pip || $(PYTHON) -m venv .venv
	$(BIN)/pip install --quiet -r requirements.txt
	$(BIN)/pip install --quiet --no-deps --editable .
	touch $@

.venv/.ready-dev: $(READY) requirements-dev.txt
	$(BIN)/pip install --quiet -r requirements-dev.txt
	touch $@
