PYTHON ?= python3
VENV ?= .venv
EXTRAS ?= dev,shogi,transformers
BIN := $(VENV)/bin
comma := ,
INSTALLED := $(VENV)/installed-$(subst $(comma),-,$(EXTRAS))
BUILD_INPUTS := setup.cfg setup.py pyproject.toml \
	$(shell find spacy_ws tokenizer_ext -name '*.pyx' -o -name '*.pxd' -o -name '*.h')

.PHONY: demo test lint benchmark

demo: $(INSTALLED)
	@$(BIN)/python scripts/demo.py

test: $(INSTALLED)
	OMP_NUM_THREADS=1 OPENBLAS_NUM_THREADS=1 $(BIN)/python -m pytest -n 2 --dist loadfile

lint: $(INSTALLED)
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	PATH="$(abspath $(BIN)):$$PATH" cython-lint $$(find spacy_ws tokenizer_ext -name '*.pyx' -o -name '*.pxd')
	$(BIN)/mypy
	$(BIN)/lint-imports

benchmark: $(INSTALLED)
	$(if $(DATA),,$(error name the data folder: make benchmark DATA=path))
	$(BIN)/python -m pip install --quiet --editable '.[bench]'
	$(BIN)/python -m benchmarks '$(DATA)' $(SECTIONS)

$(INSTALLED): $(BUILD_INPUTS)
	@echo "Installing into $(VENV) and compiling; this takes a few minutes." >&2
	@test -x $(BIN)/python || $(PYTHON) -m venv $(VENV)
	@$(BIN)/python -m pip install --quiet --editable '.[$(EXTRAS)]'
	@touch $@
