# `make report` and `make test` set up all they need: .venv, and system libraries where they can.

PYTHON ?= python3
STUDY ?= inputs/el-salvador-1961-1971
BIN := .venv/bin
READY := .venv/ready
SYSTEM := PYTHON=$(PYTHON) sh .ci/install-system
# Read when a recipe runs, so after set-up: HTML needs no Pango.
FORMAT ?= $(shell $(BIN)/python -c "import weasyprint" >/dev/null 2>&1 && echo pdf || echo html)

.PHONY: report reports test lint wheel-check lowest-check bench lock setup verapdf

report: setup
	$(BIN)/reporter build $(STUDY) --format $(FORMAT)

reports: setup
	$(BIN)/reporter build $(dir $(wildcard inputs/*/study.toml)) --format $(FORMAT)

test: setup
	@$(SYSTEM) qpdf || true
	$(BIN)/python -m compileall -q reporter
	OPENBLAS_NUM_THREADS=1 $(BIN)/pytest --numprocesses auto --dist loadfile --no-loadscope-reorder

lint: $(READY)
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports

wheel-check: setup
	PYTHON=$(PYTHON) bash .ci/check-install wheel

lowest-check: setup
	bash .ci/check-lowest

bench: setup
	$(BIN)/python benchmarks/records.py
	$(BIN)/python benchmarks/speed.py $(BENCH)

lock: $(READY)
	$(BIN)/uv pip compile --quiet --universal --generate-hashes --python-version 3.11 \
		--custom-compile-command "make lock" --extra dev --extra cluster pyproject.toml -o requirements.lock

# What cannot be installed is named, with what is lost, and the rest goes on.
setup: $(READY)
	@$(SYSTEM) pango || true
	@$(SYSTEM) harfbuzz-subset || true

verapdf: .venv/verapdf/Conformance.class

.venv/verapdf/Conformance.class: tests/support/Conformance.java .ci/install-verapdf | $(READY)
	sh .ci/install-verapdf

$(READY): requirements.lock pyproject.toml
	@$(PYTHON) -c "import sys; sys.exit(sys.version_info < (3, 11))" || \
		{ echo "Python 3.11 or later is needed. Name one: make PYTHON=python3.12" >&2; exit 2; }
	@$(PYTHON) -c "import ensurepip" 2>/dev/null || $(SYSTEM) venv
	$(PYTHON) -m venv .venv
	$(BIN)/python -m pip install --quiet --require-hashes -r requirements.lock
	$(BIN)/python -m pip install --quiet --no-deps --no-build-isolation --editable .
	$(BIN)/python -m compileall -q reporter
	touch $@
