#!/bin/sh
# Installs the wheel in a fresh environment, and runs tests/python there, outside the checkout. The environment sees
# the system's packages, for pandas and pytest.
set -eu
root=$(cd "$(dirname "$0")/.." && pwd)
folder=$(mktemp -d)
trap 'rm -rf "$folder"' EXIT
cd "$folder"
unset PYTHONPATH

"$root/scripts/python.sh" pandas,pybind11,skbuild -m venv --system-site-packages environment
environment/bin/python -m pip install --quiet --no-index "$root"/build/wheel/*.whl
cp -R "$root/tests/python" tests
BROKERAGE_CHECKOUT=$root environment/bin/python -m pytest -q tests "$@"
