# Every target builds what it needs in a private environment, .venv.
PYTHON ?= python3
VENV ?= .venv
BIN := $(VENV)/bin
KERNELS := $(wildcard $(addprefix dirmincut/_core/*/*.,pyx pxd h))

.PHONY: demo test lint docs bench soak wheel clean

demo: $(VENV)/built
	@$(BIN)/python examples/demo.py

test: $(VENV)/extra-test
	$(BIN)/python -m pytest $(ARGS)

lint: $(VENV)/extra-lint $(VENV)/extra-test
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	PATH="$(abspath $(BIN)):$$PATH" cython-lint dirmincut
	$(BIN)/mypy
	$(BIN)/python -m mypy.stubtest --mypy-config-file pyproject.toml --allowlist .ci/stubtest-allowlist \
		dirmincut._core

docs: $(VENV)/extra-docs
	$(BIN)/python -m sphinx --quiet --fresh-env --fail-on-warning --conf-dir docs . build/site
	@cp build/site/README.html build/site/index.html
	@echo "Open build/site/index.html"

# This needs g++ and LEMON (Debian: liblemon-dev).
bench: $(VENV)/extra-bench
	$(BIN)/python bench/report.py $(ARGS)

soak: $(VENV)/extra-test
	$(BIN)/python tests/soak.py $(ARGS)

# One wheel for every CPython from 3.11 on, built from the sdist, in dist/.
wheel: build/wheel-tools/bin/auditwheel
	rm -rf build/wheel
	DIRMINCUT_ABI3=1 $(<D)/python -m build --outdir build/wheel
	PATH="$(abspath $(<D)):$$PATH" auditwheel repair --wheel-dir dist build/wheel/*.whl

build/wheel-tools/bin/auditwheel:
	$(PYTHON) -m venv build/wheel-tools
	$(@D)/python -m pip install --quiet --disable-pip-version-check build "auditwheel>=6.4" patchelf

clean:
	rm -rf $(VENV) build dist *.egg-info dirmincut/_core/*.so dirmincut/_core/*/*.so

$(BIN)/python:
	$(PYTHON) -m venv $(VENV)

$(VENV)/built: pyproject.toml setup.py $(KERNELS) | $(BIN)/python
	@echo "Compiling the kernels; this takes a minute or two."
	$(BIN)/python -m pip install --quiet --disable-pip-version-check --editable .
	@touch $@

# pip finds the package installed already, so this adds the extra without compiling again.
$(VENV)/extra-%: $(VENV)/built
	$(BIN)/python -m pip install --quiet --disable-pip-version-check "dirmincut[$*]"
	@touch $@
