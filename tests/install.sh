#!/usr/bin/env bash
# Tries the three ways to get fairdraw, outside the checkout. It uses what is committed.
set -euo pipefail
checkout=$(cd "$(dirname "$0")/.." && pwd)
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
cd "$scratch"
export CARGO_TARGET_DIR=$scratch/target

try() {
  "$1/bin/fairdraw" compare hub-toy | grep 'BIASED: matching'
  "$1/bin/fairdraw" paper --out "$1/paper" | grep 'AGREES'
  test -s "$1/paper/paper.html"
}

echo '== from a git URL'
git clone --quiet "$checkout" clone
cargo install --quiet --locked --git "file://$scratch/clone" --root from-git fairdraw-cli
try from-git

echo '== from the packages'
(cd clone && cargo package --quiet --workspace --no-verify)
for package in target/package/*.crate; do tar -xzf "$package"; done
library=$(echo "$scratch"/fairdraw-[0-9]*)
# The library is in no registry yet, so its package stands in for the published one.
cargo install --quiet --path fairdraw-cli-* --root from-package --config "patch.crates-io.fairdraw.path='$library'"
try from-package

echo '== as the only dev-dependency of another crate'
cargo new --quiet --lib --vcs none user
cd user
cargo add --quiet --dev --path "$library"
cat > src/lib.rs <<'RUST'
#[test]
fn a_sound_sampler_passes() {
    fairdraw::assert_uniform(fairdraw::samplers::Switching::with_triangles());
}

#[test]
#[should_panic(expected = "UNREACHABLE")]
fn a_stuck_one_does_not() {
    fairdraw::assert_uniform(|space: &fairdraw::Space, _: &mut fairdraw::Rng| space.start().to_vec());
}
RUST
cargo test --quiet --lib
