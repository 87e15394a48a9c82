# `make test` needs only Rust. The other targets say what more they need, and fail if it is missing.

FAIRDRAW := target/release/fairdraw
# A folder with networks/ and formats/, for the targets that check real files.
DATA ?= ../shared/data
# A folder with published/, which holds the files that fixtures/cases/expected.csv names so.
CASES ?= $(DATA)/../cases

.PHONY: check-data test lint release

test:
	cargo test --workspace

lint:
	cargo fmt --check
	cargo clippy --workspace --all-targets -- -D warnings
	RUSTDOCFLAGS="-D warnings" cargo doc --workspace --no-deps

# Nothing is built if FAIRDRAW names another copy of the command.
release:
	$(if $(filter target/release/fairdraw,$(FAIRDRAW)),cargo build --release)

.PHONY: check-gate check-features check-semver

# The library with no feature: at most 30 crates, itself included, and enough to gate a sampler in another crate.
check-gate:
	crates=$$(cargo tree -p fairdraw --no-default-features -e normal,build --prefix none | cut -d' ' -f1,2 | sort -u | wc -l); \
		echo "the gate builds from $$crates crates"; test $$crates -ge 1 -a $$crates -le 30
	cargo test --manifest-path examples/gate/Cargo.toml --target-dir target/gate --lib

# Each feature builds without the others.
check-features:
	for feature in files external html huge-pages; do \
		cargo check -p fairdraw --no-default-features --features $$feature || exit 1; \
	done

# The last release, whose interface must keep working.
RELEASED ?= e8ea7f9

# Needs cargo-semver-checks (`cargo install --locked cargo-semver-checks`). Before 1.0 a minor version may break
# anything, so the release is declared a patch.
check-semver:
	cargo semver-checks --package fairdraw --baseline-rev $(RELEASED) --release-type patch --default-features

.PHONY: reports calibration mutations battery-search check-install bench bench-peers

# Read the difference before you commit it.
reports:
	INSTA_UPDATE=always cargo test --test cli reports::

calibration: mutations
	cargo test --release -p fairdraw --lib error_rates_hold -- --ignored --nocapture

# The mutation suite alone, whose score is a part of the calibration report. With ONLY, the start of a name
# such as "curveball: never", the other mutants keep their verdicts. It needs an idle machine, or the clock stops the
# chains on the largest spaces.
mutations:
	cargo test --release -p fairdraw --lib mutation_suite -- --ignored --nocapture

# Prints the small spaces that show each known mistake in the fewest draws.
battery-search:
	cargo run --release -p fairdraw --example battery_search

check-install:
	bash tests/install.sh

bench:
	cargo bench --bench library

.PHONY: bench-audit
bench-audit:
	cargo bench --bench audit

# Needs Python and DATA. TABLES picks some of: real generated curveball census jobs memory size.
REPEATS ?= 3
bench-peers: release .venv
	.venv/bin/python benches/peers/peers.py $(FAIRDRAW) $(TABLES) --data "$(DATA)" --repeats $(REPEATS)

.PHONY: check-reference bench-counting

# Every row of fixtures/reference, with those too slow for `make test`.
check-reference:
	cargo test -p fairdraw --lib -- --include-ignored reference_
	cargo test --test cli published_counts

bench-counting:
	cargo bench --bench counting

# Needs DATA. Compares `fairdraw info` on each real network with counts made by other programs.
check-data:
	FAIRDRAW_DATA="$(DATA)" cargo test --test cli real_ -- --ignored
	FAIRDRAW_CASES="$(CASES)" cargo test --test cli cases:: -- --ignored

.PHONY: check-auto

# Needs DATA, and some minutes. Compares the means of the default null test with long runs, on each real network.
check-auto:
	FAIRDRAW_DATA="$(DATA)" cargo test --test cli agree_with_long_runs -- --ignored --nocapture

.PHONY: check-writers

# Needs Python. Reads what pandas, networkx, igraph and NumPy write; SEED draws other graphs.
check-writers: .venv
	cargo test --test cli --no-run
	PATH="$(abspath target/debug):$$PATH" .venv/bin/pytest -q tests/writers --seed $(or $(SEED),1)

.PHONY: check-pages
# Needs Python and Chromium. Opens each kind of page, and leaves screenshots in target/screenshots.
check-pages: .venv
	cargo test --test cli --no-run
	PATH="$(abspath target/debug):$$PATH" .venv/bin/pytest -q tests/pages

.PHONY: check-docs
# Needs Python. Runs the commands and code of the manual; UPDATE=--update writes their output into it.
check-docs: package
	PATH="$(abspath .venv/bin):$$PATH" pytest -q tests/docs $(UPDATE)

.PHONY: check-statistics

# Needs DATA, Python, and R with vegan. Compares each built-in statistic with igraph, networkx or vegan.
check-statistics: release .venv
	FAIRDRAW="$(FAIRDRAW)" FAIRDRAW_DATA="$(DATA)" .venv/bin/pytest -q tests/statistics

include adapters/adapters.mk
include python/python.mk
