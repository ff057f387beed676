# `make report` and `make test` set up all they need: Pango where they can, and .venv.

PYTHON ?= python3
STUDY ?= inputs/el-salvador-1961-1971
BIN := .venv/bin
READY := .venv/ready

.PHONY: report reports test lint wheel-check bench lock setup pango

report: setup
	$(BIN)/reporter build $(STUDY)

reports: setup
	$(BIN)/reporter build $(dir $(wildcard inputs/*/study.toml))

test: setup
	$(BIN)/pytest --numprocesses auto --dist loadfile

lint: $(READY)
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports

wheel-check: setup
	PYTHON=$(PYTHON) bash .ci/check-install wheel

bench: setup
	$(BIN)/python benchmarks/speed.py

lock: $(READY)
	$(BIN)/uv pip compile --quiet --universal --generate-hashes --python-version 3.11 \
		--custom-compile-command "make lock" --extra dev --extra cluster pyproject.toml -o requirements.lock

setup: pango

# If Pango cannot be installed, carry on: `reporter build` then says how to do it.
pango: $(READY)
	@$(BIN)/python -c "import weasyprint" >/dev/null 2>&1 || sh .ci/install-system pango || true

$(READY): requirements.lock pyproject.toml
	@$(PYTHON) -c "import sys; sys.exit(sys.version_info < (3, 11))" || \
		{ echo "Python 3.11 or later is needed. Name one: make PYTHON=python3.12" >&2; exit 2; }
	@$(PYTHON) -c "import ensurepip" 2>/dev/null || sh .ci/install-system venv
	$(PYTHON) -m venv .venv
	$(BIN)/python -m pip install --quiet --require-hashes -r requirements.lock
	$(BIN)/python -m pip install --quiet --no-deps --no-build-isolation --editable .
	$(BIN)/python -m compileall -q reporter
	touch $@
