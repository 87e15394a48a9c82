# The Python package. It is a Cargo workspace of its own, so that nothing else ever builds PyO3.

.PHONY: wheel package check-python check-wheel check-pip-git lint-package bench-package bench-diff bench-families

# One wheel for every Python from 3.11 on this platform. It holds the command too.
wheel: .venv
	rm -rf target/wheels
	.venv/bin/maturin build --release --target-dir target --out target/wheels

# Installs it in .venv.
package: wheel
	.venv/bin/pip install --quiet --force-reinstall --no-deps target/wheels/*.whl

check-python: package
	.venv/bin/pytest -q python/tests

# Each installs it outside the checkout, in a new environment, and tries it. The second uses what is committed.
check-wheel: wheel
	PYTHON="$(PYTHON)" bash python/tests/install.sh target/wheels/*.whl

check-pip-git:
	PYTHON="$(PYTHON)" bash python/tests/install.sh "git+file://$(CURDIR)"

lint-package: .venv
	cargo fmt --check --manifest-path python/Cargo.toml
	cargo clippy --locked --manifest-path python/Cargo.toml --target-dir target -- -D warnings
	.venv/bin/mypy python/fairdraw benches/peers/package.py benches/peers/diff.py benches/peers/families.py

# Needs DATA, and an idle machine.
bench-package: package
	.venv/bin/python benches/peers/package.py --data "$(DATA)"

# Needs an idle machine.
bench-diff: package
	.venv/bin/python benches/peers/diff.py

# Needs DATA, R with vegan, and an idle machine. ROWS picks some of: auto nodf swaps tables generators connected
# strengths signs mixing size.
bench-families: package
	.venv/bin/pip install --quiet -r benches/peers/requirements.txt
	.venv/bin/python benches/peers/families.py $(ROWS) --data "$(DATA)" --repeats $(REPEATS)

bench-peers: bench-package bench-diff bench-families
