#!/bin/sh
# The format check, clang-tidy on all C++, flake8 on all Python, and mypy on the Python source. The arguments go to CMake.
set -eu
cd "$(dirname "$0")/.."

find . \( -path ./build -o -path ./results -o -path ./_skbuild -o -name '.?*' \) -prune -o -name '*.[ch]pp' -print0 |
  xargs -0 clang-format --dry-run --Werror
scripts/python.sh flake8 -m flake8
scripts/python.sh mypy -m mypy

# clang-tidy spends nearly all its time in Boost's headers, a cost that the files of a unity batch share.
cmake -S . -B build/lint -G Ninja --log-level=WARNING -DBROKERAGE_UNITY=ON "$@" >/dev/null
cmake --build build/lint --target brokerage_code_hash >/dev/null
sed -n 's/^ *"file": "\(.*\)",\{0,1\}$/\1/p' build/lint/compile_commands.json | tr '\n' '\0' |
  xargs -0 -n 1 -P "$(nproc)" clang-tidy --quiet --extra-arg=-Wno-unknown-warning-option --config-file=.clang-tidy -p build/lint
