# The pipeline:  sources -> build/brokerage -> results/claims.json, results/data -> results/figures -> results/index.html
#
#   make all             reproduce everything, into results/
#   make program         build/brokerage alone, without what the figures need
#   make test            unit and end-to-end tests
#   make figures         redraw every figure
#   make docs            refresh the numbers and figures in docs/
#   make install         the program, the library and the plots, under $(DESTDIR)$(PREFIX)
#   make deb             the same as a Debian package, in build/
#   make python          the Python package, in build/python, for PYTHONPATH
#   make wheel           the same as a wheel, in build/wheel
#   make proofs          check the Coq proofs; the next `make all` says so in the report
#   make mpi             build with MPI, for sweeps on a cluster
#   make bench           measure time and memory, and print the tables of docs/performance.md
#   make mutants         plant the listed faults one at a time, and see each caught; SEED=S [COUNT=60] draws them blindly
#   make lint            format check, clang-tidy, flake8 and mypy
#   make test-report     the report in Chromium, table1.tex in LaTeX, and whether the docs are stale
#   make test-install    the installed program, the package, and examples/own_broker built both ways
#   make test-released   that programs and files of every release still work
#   make test-python     the wheel, installed in a fresh environment; and the examples
#   make test-proofs     that the brokers in Coq post the program's prices, and that `proofs` refuses what it must
#   make test-mpi        sweeps on 1, 2 and 3 ranks
#   make test-clang      the same verdicts from a build with clang and libc++
#   make test-sanitized  the unit tests under AddressSanitizer and UndefinedBehaviorSanitizer
#   make clean           remove build/ and results/
#
# Each installs the Debian packages that it lacks; NO_INSTALL=1 only names them.

JOBS   ?= $(shell getconf _NPROCESSORS_ONLN)
WERROR ?= OFF
PREFIX ?= /usr/local
export NO_INSTALL

PROGRAM   := build/brokerage
CONFIGURE := cmake -S . -B build -G Ninja --log-level=WARNING -DBROKERAGE_WERROR=$(WERROR)
PLOT      := scripts/brokerage-figures
PYTEST    := scripts/python.sh pytest,matplotlib -m pytest

FIND_PYTHON := scripts/python.sh pandas,pybind11 -c 'import sys; print(sys.executable)'
WITH_PYTHON := -DBROKERAGE_PYTHON=ON -DPython3_EXECUTABLE="$$($(FIND_PYTHON))"

SOURCES  := CMakeLists.txt $(shell find cmake theory lowerbounds sim cli -type f ! -name '.*')
PLOTTING := $(wildcard figures/*.py)
REPORT   := $(shell find figures/report -type f ! -name '.*' ! -name '*.pyc') $(shell find proofs/. docs/. ! -name '.?*')
PLOTS    := $(filter-out %/__init__.py,$(wildcard figures/plots/*.py))
FIGURES  := $(foreach format,pdf svg png,$(PLOTS:figures/plots/%.py=results/figures/%.$(format)))
DRAWN    := results/figures/.drawn

# The manifest is written last and lists the data files, so it stands for them all. It is stale if one of them is gone.
MANIFEST := results/manifest.json
DATA     := $(if $(wildcard $(MANIFEST)),$(shell sed -n 's|^ *"\(.*\)": "[0-9a-f]\{64\}".*|results/\1|p' $(MANIFEST)))
PAGES    := $(addprefix results/,report/files.txt $(shell cat results/report/files.txt 2>/dev/null))
if_gone   = $(if $(filter-out $(wildcard $1),$1),FORCE)

# Status 1 means that a check failed and the files say so. The pipeline goes on, and `all` fails at its end.
despite_failed_checks := || [ $$? -eq 1 ]

.PHONY: all program test figures docs install deb test-install test-released test-report mpi test-mpi test-clang test-sanitized \
  python wheel test-python proofs test-proofs bench mutants lint clean FORCE
.DELETE_ON_ERROR:
MAKEFLAGS += --no-builtin-rules

# Each step has moments with one busy core, so `verify` runs beside the others. Other targets share build/, and take turns.
ifeq ($(filter-out all,$(MAKECMDGOALS)),)
MAKEFLAGS += --jobs=$(JOBS)
endif

all: results/claims.json results/index.html
	@grep -q '^  "ok": true' results/claims.json || { echo 'A check fails: see results/claims.json' >&2; exit 1; }
	@grep -q '^  "ok": true' results/table1.json || { echo 'A cell of Table 1 fails: see results/table1.json' >&2; exit 1; }
	@echo 'Open results/index.html'

program: $(PROGRAM)

$(PROGRAM): $(SOURCES) | packages-build
	$(CONFIGURE) $(if $(wildcard build/build.ninja),,-DBROKERAGE_TESTS=OFF)
	cmake --build build -j $(JOBS) --target brokerage_cli
	@touch $@

results/claims.json: $(PROGRAM)
	@rm -f $@
	$(PROGRAM) verify --out results $(despite_failed_checks)

$(MANIFEST): $(PROGRAM) $(call if_gone,$(DATA))
	@rm -f $@
	$(PROGRAM) reproduce --out results $(despite_failed_checks)

# One call draws all the figures, or only those whose plots were edited.
$(DRAWN): $(PLOTS) $(PLOTTING) $(MANIFEST) $(call if_gone,$(FIGURES)) | packages-figures
	@rm -f $@
	$(PLOT) draw $(if $(filter-out $(PLOTS),$?),,$(basename $(notdir $?)))
	@touch $@

$(FIGURES): $(DRAWN) ;

results/index.html: $(DRAWN) $(MANIFEST) results/claims.json $(REPORT) $(call if_gone,$(PAGES)) \
  $(filter proofs,$(MAKECMDGOALS)) | packages-figures
	@rm -f $@
	$(PLOT) report

# The report comes last, since it needs the picture of a new page to be in docs/ already.
docs: $(DRAWN)
	scripts/python.sh matplotlib -m scripts.refresh_docs
	$(MAKE) all

test-report: all | packages-test packages-report
	$(PYTEST) tests/report
	scripts/python.sh matplotlib -m scripts.refresh_docs --check

figures: $(MANIFEST) | packages-figures
	$(PLOT) draw

test: $(PROGRAM) | packages-figures packages-test
	$(CONFIGURE) -DBROKERAGE_TESTS=ON
	cmake --build build -j $(JOBS)
	ctest --test-dir build -j $(JOBS) --output-on-failure --no-tests=error
	$(PYTEST) tests/e2e

install: $(PROGRAM)
	DESTDIR='$(DESTDIR)' cmake --install build --prefix '$(PREFIX)'

deb: $(PROGRAM) | packages-deb
	cd build && cpack

test-install: all | packages-test packages-install
	$(PYTEST) tests/install

test-released: all | packages-test packages-released
	$(PYTEST) tests/released

python: | packages-figures packages-python
	$(CONFIGURE) $(if $(wildcard build/build.ninja),,-DBROKERAGE_TESTS=OFF) $(WITH_PYTHON)
	cmake --build build -j $(JOBS) --target brokerage_python
	rm -rf build/python
	cmake --install build --component python --prefix build/python/brokerage >/dev/null
	@echo "Use it with: PYTHONPATH=$$PWD/build/python $$($(FIND_PYTHON))"

wheel: | packages-figures packages-python packages-wheel
	rm -rf build/wheel
	SKBUILD_CONFIGURE_OPTIONS=-DBROKERAGE_WERROR=$(WERROR) \
	  scripts/python.sh pandas,pybind11,skbuild -m pip wheel --no-build-isolation --no-deps --no-index -w build/wheel .

test-python: $(PROGRAM) python wheel | packages-test packages-install packages-venv
	scripts/test-wheel.sh

# Whatever the outcome, the report is stale.
proofs: | packages-figures packages-proofs
	@touch -c -t 200001010000 results/index.html
	scripts/python.sh matplotlib -m scripts.check_proofs --jobs $(JOBS)

test-proofs: proofs $(PROGRAM) | packages-test packages-interval
	$(CONFIGURE) -DBROKERAGE_TESTS=ON
	cmake --build build -j $(JOBS) --target post_prices
	$(PYTEST) tests/proofs

mpi: | packages-mpi
	$(CONFIGURE)
	cmake --build build -j $(JOBS) --target brokerage_cli

test-mpi: mpi | packages-figures packages-test
	$(PYTEST) tests/mpi

build/clang/brokerage: $(SOURCES) | packages-clang
	$(CONFIGURE) -B build/clang -DCMAKE_CXX_COMPILER=clang++ -DCMAKE_CXX_FLAGS=-stdlib=libc++ -DBROKERAGE_HEADER_ONLY=ON \
	  -DBROKERAGE_TESTS=OFF
	cmake --build build/clang -j $(JOBS) --target brokerage_cli
	@touch $@

test-clang: build/clang/brokerage results/claims.json | packages-figures packages-test
	$(PYTEST) tests/clang

# Recording where each block was allocated doubles the time. To see it in a report, set ASAN_OPTIONS to nothing.
test-sanitized: | packages-test
	$(CONFIGURE) -B build/sanitized -DCMAKE_BUILD_TYPE=None \
	  -DCMAKE_CXX_FLAGS='-Og -g1 -D_GLIBCXX_ASSERTIONS -fsanitize=address,undefined -fno-sanitize-recover=all'
	cmake --build build/sanitized -j $(JOBS) --target brokerage_tests
	ASAN_OPTIONS=$${ASAN_OPTIONS-malloc_context_size=0} ctest --test-dir build/sanitized -j $(JOBS) --output-on-failure --no-tests=error

bench: $(PROGRAM) python
	cmake --build build --target textbook
	scripts/python.sh pandas,pybind11 -m bench.bench

mutants: | packages-test
	scripts/python.sh tomllib -m scripts.mutants $(if $(SEED),--seed '$(SEED)') $(if $(COUNT),--count '$(COUNT)') --only '$(ONLY)'

lint: | packages-figures packages-test packages-python packages-lint
	scripts/lint.sh $(WITH_PYTHON)

clean:
	rm -rf build results _skbuild python/*.egg-info

# Each group of scripts/packages.txt comes on top of what the build needs.
.PHONY: packages-build
packages-build:
	@scripts/install-packages.sh build
packages-%: packages-build FORCE
	@scripts/install-packages.sh $*
