"""The installer, against a fake apt-get on a PATH of its own."""

import re
import shutil
import subprocess

import pytest


@pytest.fixture
def machine(root, tmp_path):
    shutil.copy(root / "scripts/install-packages.sh", tmp_path)
    (tmp_path / "packages.txt").write_text(
        "build present - header no/such.h vector\nbuild absent formula katex installed\ntest other - command no-such\n")
    tools = tmp_path / "bin"
    tools.mkdir()
    for tool in ["dirname", "cut", "env", "c++"]:
        (tools / tool).symlink_to(shutil.which(tool))

    def run(user=0, apt=True, **variables):
        fakes = {"id": f"echo {user}", "sudo": 'echo sudo; "$@"'}
        if apt:
            fakes["apt-get"] = f'echo apt-get "$@"; : >"{tmp_path}/installed"'
        for name, body in fakes.items():
            (tools / name).write_text(f"#!/bin/sh\n{body}\n")
            (tools / name).chmod(0o755)
        return subprocess.run([tmp_path / "install-packages.sh", "build"], capture_output=True, text=True,
                              env={"PATH": str(tools), "KATEX_DIR": str(tmp_path), **variables})
    return run


@pytest.mark.parametrize("user", [0, 1000])
def test_it_says_what_it_installs_and_installs_only_that(machine, user):
    done = machine(user)
    lines = done.stdout.splitlines()
    assert done.returncode == 0
    assert lines[0] == "Installing Debian packages: absent"
    assert lines[-1].endswith("--no-remove --no-install-recommends absent")
    assert ("sudo" in lines) == (user != 0)
    assert machine(user).stdout == ""


@pytest.mark.parametrize("options", [{"NO_INSTALL": "1"}, {"apt": False}])
def test_it_names_what_is_missing_and_stops(machine, options):
    done = machine(**options)
    assert (done.returncode, done.stdout) == (2, "")
    assert done.stderr.endswith(": absent\n")


def test_without_apt_it_names_the_homebrew_formulas(machine):
    assert "(not tried on a Mac): brew install formula\n" in machine(apt=False).stderr


def test_the_program_alone_needs_no_plotting_package(root):
    steps = subprocess.check_output(["make", "-n", "-B", "program"], cwd=root, text=True)
    groups = set(re.findall(r"install-packages.sh (\w+)", steps))
    rows = [line for line in (root / "scripts/packages.txt").read_text().splitlines() if line.split()[0] in groups]
    assert rows and not [row for row in rows if re.search("katex|python", row)]
