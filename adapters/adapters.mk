# Targets that need Python 3.11 or later. The scoreboard also needs R with vegan and jsonlite
# (Debian: r-cran-vegan, r-cran-jsonlite).

PYTHON ?= python3

.PHONY: scoreboard check-adapters check-real-samplers check-known-faults lint-python

.venv: adapters/requirements.txt
	$(PYTHON) -m venv $@
	$@/bin/pip install --quiet --requirement $< || { rm -rf $@; exit 1; }
	touch $@

# Finished samplers are kept in target/scoreboard, so an interrupted run goes on where it stopped.
scoreboard: release package
	.venv/bin/python adapters/scoreboard/run.py --fairdraw $(FAIRDRAW)

ADAPTER_TESTS = PATH="$(abspath $(dir $(FAIRDRAW))):$(abspath .venv/bin):$$PATH" pytest -q adapters/tests

# Real igraph and networkx, the weighted example and the template.
check-adapters: release package
	$(ADAPTER_TESTS) -m "not slow and not versions"

# Every known result for a real sampler, with NetworKit, bctpy and vegan too.
check-real-samplers: release package
	$(ADAPTER_TESTS) -m "not versions"

# Known faults in other versions of the libraries, which it installs. Needs python3.6, python3.8 and python3.12 on the PATH.
check-known-faults: release package
	$(ADAPTER_TESTS) -m versions

lint-python: .venv
	.venv/bin/ruff check .
	.venv/bin/ruff format --check .
	.venv/bin/mypy --config-file adapters/pyproject.toml adapters benches/peers/peers.py
