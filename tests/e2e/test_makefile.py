"""The Makefile's graph, in a copy of the tree. Compiler, program and plots are fakes that log their calls."""

import os
import shutil
import subprocess
import time

import pytest

FAKE_PROGRAM = r"""#!/bin/sh
echo "$1" >>log
[ -z "$CRASH" ] || exit 137
[ -z "$MEET" ] || timeout 20 sh -c 'until grep -q verify log && grep -q reproduce log; do sleep 0.01; done' || exit 2
ok=true; [ "$FAIL" != "$1" ] || ok=false
mkdir -p results/data
case $1 in
  verify) printf '{\n  "ok": %s,\n' $ok >results/claims.json ;;
  reproduce)
    printf '{\n  "ok": %s,\n' $ok >results/table1.json
    echo 1 >results/data/a.csv
    printf '    "table1.json": "%064d",\n    "data/a.csv": "%064d"\n' 0 0 >results/manifest.json ;;
esac
$ok
"""
FAKE_CMAKE = """#!/bin/sh
if [ "$1" = --build ]; then echo compile >>log; mkdir -p build; cp fake/program build/brokerage; fi
"""
FAKE_FIGURES = """#!/bin/sh
echo "$@" >>log
mkdir -p results/figures results/report
case $1 in
  draw) for name in ${2:-$(ls figures/plots)}; do
    for format in pdf svg png; do echo x >"results/figures/${name%.py}.$format"; done
  done ;;
  report) cd results; echo report/psi.html | tee report/files.txt report/psi.html >index.html ;;
esac
"""
EVERY_STEP = ["compile", "verify", "reproduce", "draw", "report"]


class Tree:
    def __init__(self, folder):
        self.folder = folder

    def script(self, name, text):
        path = self.folder / name
        path.parent.mkdir(exist_ok=True)
        path.write_text(text)
        path.chmod(0o755)

    def make(self, succeeds=True, goals=("all",), **variables):
        """The steps that make takes."""
        (self.folder / "log").write_text("")
        environment = {"PATH": f"{self.folder / 'fake'}:{os.environ['PATH']}", "JOBS": "1", **variables}
        done = subprocess.run(["make", *goals], cwd=self.folder, env=environment, capture_output=True, text=True)
        assert (done.returncode == 0) == succeeds, done.stderr
        return (self.folder / "log").read_text().splitlines()

    def edit(self, name):
        """Makes one file newer than all others, whatever the clock's resolution."""
        past = time.time() - 100
        for path in self.folder.rglob("*"):
            os.utime(path, (past, past))
        (self.folder / name).touch()


@pytest.fixture
def tree(root, tmp_path):
    tree = Tree(tmp_path / "with space")
    shutil.copytree(root, tree.folder, ignore=shutil.ignore_patterns(".*", "*build", "results", "tests"))
    shutil.copytree(root / "docs/results", tree.folder / "docs/results")
    tree.script("fake/program", FAKE_PROGRAM)
    tree.script("fake/cmake", FAKE_CMAKE)
    tree.script("scripts/brokerage-figures", FAKE_FIGURES)
    tree.script("scripts/install-packages.sh", "#!/bin/sh\n")
    assert tree.make() == EVERY_STEP
    return tree


def test_a_second_run_does_nothing(tree):
    assert tree.make() == []


def test_editing_a_plot_redraws_it_alone(tree):
    tree.edit("figures/plots/figure1.py")
    assert tree.make() == ["draw figure1", "report"]


@pytest.mark.parametrize("name", ["proofs/Needle.v", "docs/results/optimal-rate.md"])
def test_editing_a_proof_rewrites_the_report_without_coq(tree, name):
    tree.edit(name)
    assert tree.make() == ["report"]


def test_editing_a_broker_recomputes(tree):
    tree.edit("sim/brokers/fem.hpp")
    assert tree.make() == EVERY_STEP


def test_on_two_cores_verify_and_reproduce_run_together(tree):
    tree.edit("sim/brokers/fem.hpp")
    steps = tree.make(JOBS="2", MEET="1")
    assert [steps[0], *sorted(steps[1:3], reverse=True), *steps[3:]] == EVERY_STEP


@pytest.mark.parametrize("name",
                         ["data/a.csv", "claims.json", "manifest.json", "figures/table1.svg", "report/psi.html"])
def test_a_deleted_output_comes_back(tree, name):
    (tree.folder / "results" / name).unlink()
    assert "compile" not in tree.make()
    assert (tree.folder / "results" / name).exists()


def test_an_interrupted_step_is_done_again(tree):
    (tree.folder / "results/data/a.csv").unlink()
    tree.make(succeeds=False, CRASH="1")
    assert "reproduce" in tree.make()


@pytest.mark.parametrize("step", ["reproduce", "verify"])
def test_a_failed_check_fails_every_run_but_only_at_the_end(tree, step):
    tree.edit("sim/brokers/fem.hpp")
    assert "report" in tree.make(succeeds=False, FAIL=step)
    assert tree.make(succeeds=False) == []


def test_the_report_follows_each_check_of_the_proofs_and_each_change_to_them(tree):
    tree.script("scripts/python.sh", '#!/bin/sh\necho proofs >>log\n[ -z "$FAIL" ]\n')
    assert tree.make(goals=["proofs", "all"]) == ["proofs", "report"]
    assert tree.make(succeeds=False, goals=["proofs"], FAIL="proofs") == ["proofs"]
    assert tree.make() == ["report"]
    tree.edit("README.md")
    (tree.folder / "proofs/common/Tree.v").unlink()
    assert tree.make() == ["report"]
