PYTHON ?= python3
VENV ?= .venv
BIN := $(VENV)/bin
export OPENMS_DISABLE_UPDATE_CHECK = ON

.PHONY: install test lint generate demo

install: $(VENV)/.installed

$(VENV)/.installed: pyproject.toml
	$(PYTHON) -m venv $(VENV)
	$(BIN)/python -m pip install --quiet --editable '.[test,lint]'
	touch $@

test: install
	$(BIN)/python -m pytest --numprocesses auto

lint: install
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy

generate: install
	$(BIN)/python -m apms_tools_cli._generate .

demo: install
	mkdir -p demo
	$(BIN)/APMSPipeline -in test_data/demo/*.idXML.gz -design test_data/demo/design.tsv \
		-out demo/interactors.tsv -out_report demo/report.html
	@echo "The study is simulated. Open demo/report.html in a browser."
