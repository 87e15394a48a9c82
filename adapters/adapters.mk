# Targets that need Python 3.11 or later. The scoreboard also needs R with vegan and jsonlite
# (Debian: r-cran-vegan, r-cran-jsonlite).

PYTHON ?= python3

.PHONY: scoreboard check-adapters check-real-samplers lint-python

.venv: adapters/requirements.txt
	$(PYTHON) -m venv $@
	$@/bin/pip install --quiet --requirement $< || { rm -rf $@; exit 1; }
	touch $@

# Finished samplers are kept in target/scoreboard, so an interrupted run goes on where it stopped.
scoreboard: release .venv
	.venv/bin/python adapters/scoreboard/run.py --fairdraw $(FAIRDRAW)

ADAPTER_TESTS = PATH="$(abspath $(dir $(FAIRDRAW))):$(abspath .venv/bin):$$PATH" pytest -q adapters/tests

# Real igraph and networkx, the weighted example and the template.
check-adapters: release .venv
	$(ADAPTER_TESTS) -m "not slow"

# Every known result for a real sampler, with NetworKit, bctpy and vegan too.
check-real-samplers: release .venv
	$(ADAPTER_TESTS)

lint-python: .venv
	.venv/bin/ruff check .
	.venv/bin/ruff format --check .
	.venv/bin/mypy --config-file adapters/pyproject.toml adapters benches/peers/peers.py
