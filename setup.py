"""Builds the Python package with CMake. The libraries that it needs are in docs/python.md."""

import re
import sys
from pathlib import Path

import pybind11
from skbuild import setup

if "editable_wheel" in sys.argv:
    sys.exit("brokerage cannot be installed with -e, for scikit-build would not compile its engine. Use "
             "`pip install .`, or `make python` and PYTHONPATH=build/python, which rebuilds only what you change.")

setup(
    name="brokerage",
    version=re.findall(r"project\(brokerage VERSION (\S+)", Path("CMakeLists.txt").read_text())[0],
    description="Executable companion to Trading Volume Maximization with Online Learning",
    long_description=Path("docs/python.md").read_text(encoding="utf-8"),
    long_description_content_type="text/markdown",
    python_requires=">=3.10",
    install_requires=["numpy>=1.21", "pandas>=1.5", "matplotlib>=3.6"],
    packages=["brokerage"],
    package_dir={"": "python"},
    package_data={"brokerage": ["py.typed", "_core.pyi"]},
    cmake_install_dir="python/brokerage",
    cmake_args=["-DBROKERAGE_PYTHON=ON", "-DBROKERAGE_TESTS=OFF", f"-Dpybind11_DIR={pybind11.get_cmake_dir()}"],
)
