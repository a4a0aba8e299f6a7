PYTHON ?= python3
BIN := .venv/bin
INSTALLED := .venv/installed
export OPENBLAS_NUM_THREADS := 1

.PHONY: reproduce test test-slow test-cluster lint benchmark docs install

reproduce: $(INSTALLED) ## for example: make reproduce ARGS="--config studies=mesdo scale=paper"
	$(BIN)/snakemake $(ARGS)

test: $(INSTALLED)
	$(BIN)/pytest -n auto --dist worksteal $(ARGS)

test-slow: $(INSTALLED) ## kills, faults and the installed wheel
	$(BIN)/pytest -n 2 --dist worksteal -m slow $(ARGS)

test-cluster: $(INSTALLED) ## needs root on Debian; installs and starts a one-node SLURM
	bash tests/cluster/slurm.sh

lint: $(INSTALLED)
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/snakefmt --check Snakefile workflow
	$(BIN)/snakemake --lint

benchmark: $(INSTALLED)
	$(BIN)/python benchmarks/peers.py

docs: $(INSTALLED) ## rewrite the pages and the schemas that are made from the code and results/reference
	$(BIN)/python docs/generate.py

install: $(INSTALLED)

$(INSTALLED): envs/requirements.txt pyproject.toml
	@$(PYTHON) -c 'import sys; sys.exit(sys.version_info < (3, 11) and "wsnlab needs Python 3.11 or later: make PYTHON=python3.11")'
	$(PYTHON) -m venv .venv
	$(BIN)/pip install --quiet -r envs/requirements.txt
	$(BIN)/pip install --quiet --no-deps --no-build-isolation --editable .
	touch $@
