PYTHON ?= python3
VENV ?= .venv
BIN := $(abspath $(VENV))/bin

.PHONY: build example test lint bench clean

$(VENV)/.installed: pyproject.toml
	$(PYTHON) -m venv $(VENV)
	$(BIN)/python -m pip install --quiet --editable ".[test,lint]" maturin
	touch $@

build: $(VENV)/.installed
	VIRTUAL_ENV=$(abspath $(VENV)) $(BIN)/maturin develop --release --skip-install --quiet

example: build
	$(BIN)/quakesource source --example --out example-output

test: build
	cargo test --quiet
	$(BIN)/python -m pytest --quiet

lint: $(VENV)/.installed
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	cargo fmt --check
	PYO3_PYTHON=$(BIN)/python cargo clippy --quiet --all-targets --all-features -- -D warnings
	$(BIN)/mypy

bench: build
	$(BIN)/python -m pip install --quiet esi-core pyrotd pyrvt "setuptools<81"
	for bench in kernels oscillators commands tables attenuation hazard locations catalogs; do \
		$(BIN)/python benches/$$bench.py || exit; done

clean:
	rm -rf $(VENV) target dist example-output
