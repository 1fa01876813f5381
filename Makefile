PYTHON ?= python3
VENV ?= .venv
EXTRAS ?= datatrove,dev,shogi,transformers
BIN := $(VENV)/bin
PIP := $(BIN)/python -m pip install --quiet --disable-pip-version-check --no-compile
# Bytecode is made on first use instead. Otherwise each new process would compile all its imports.
unexport PYTHONDONTWRITEBYTECODE
comma := ,
COMPILED := $(VENV)/compiled
INSTALLED := $(VENV)/installed-$(subst $(comma),-,$(EXTRAS))$(if $(LOWEST),-lowest)
BUILD_INPUTS := setup.cfg setup.py pyproject.toml \
	$(shell find spacy_ws tokenizer_ext -name '*.pyx' -o -name '*.pxd' -o -name '*.h')

.PHONY: demo install test lint sanitize benchmark papers

demo: $(COMPILED)
	@$(BIN)/python scripts/demo.py

install: $(INSTALLED)

test: $(INSTALLED)
	OMP_NUM_THREADS=1 OPENBLAS_NUM_THREADS=1 $(BIN)/python -m pytest -n 2 --dist loadfile

lint: $(INSTALLED)
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	PATH="$(abspath $(BIN)):$$PATH" cython-lint $$(find spacy_ws tokenizer_ext -name '*.pyx' -o -name '*.pxd')
	$(BIN)/mypy
	$(BIN)/lint-imports

sanitize: $(INSTALLED)
	PATH="$(abspath $(BIN)):$$PATH" scripts/sanitize.sh

benchmark: $(COMPILED)
	$(if $(DATA),,$(error name the data folder: make benchmark DATA=path))
	@$(MAKE) --no-print-directory install EXTRAS=bench
	$(BIN)/python -m benchmarks '$(DATA)' $(SECTIONS)

PAPERS ?= aic lm nvbe grounding lattice
papers: $(COMPILED)
	$(if $(DATA),,$(error name the data folder: make papers DATA=path))
	@$(MAKE) --no-print-directory install EXTRAS=papers
	$(BIN)/python -m benchmarks '$(DATA)' $(addprefix papers.,$(PAPERS))

# Segmenting needs no other package, and the command needs only these two.
$(COMPILED): $(BUILD_INPUTS)
	@echo "Compiling into $(VENV); this takes about a minute." >&2
	@test -x $(BIN)/python || $(PYTHON) -m venv $(VENV)
	@$(PIP) $$($(BIN)/python scripts/requirements.py | grep -E '^(chardet|typer)') --no-warn-conflicts
	@$(PIP) --no-deps --editable .
	@touch $@

# With LOWEST=1, the lowest versions that setup.cfg allows.
$(INSTALLED): setup.cfg | $(COMPILED)
	@echo "Installing the dependencies, with the extras $(EXTRAS)." >&2
	@$(PIP) $$($(BIN)/python scripts/requirements.py $(if $(LOWEST),--lowest) $(EXTRAS))
	@touch $@
