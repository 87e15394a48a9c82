#!/usr/bin/env bash
# Installs a wheel or a git URL in a new environment outside the checkout, and uses it with no Rust in reach.
set -euo pipefail
tests=$(cd "$(dirname "$0")" && pwd)
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT

"${PYTHON:-python3}" -m venv "$scratch/env"
# Only a git URL has anything to compile.
case $1 in
  *.whl) reach=$scratch/env/bin ;;
  *) reach=$PATH ;;
esac
PATH=$reach "$scratch/env/bin/pip" install --quiet --disable-pip-version-check --no-compile "$1" networkx
cp "$tests/first_use.py" "$scratch"
cd "$scratch"

PATH=$scratch/env/bin python first_use.py
PATH=$scratch/env/bin fairdraw compare hub-toy > compared.txt
grep -E '^ *matching +biased' compared.txt
