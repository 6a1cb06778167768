import json
import subprocess
from pathlib import Path

import pytest

ROOT = Path(__file__).resolve().parents[1]


class Program:
    path = ROOT / "build" / "brokerage"

    def run(self, arguments, **options):
        words = arguments.split() if isinstance(arguments, str) else arguments
        return subprocess.run([self.path, *words], capture_output=True, text=True, **options)

    def json(self, arguments, **options):
        words = arguments.split() if isinstance(arguments, str) else arguments
        done = self.run([*words, "--json"], **options)
        assert done.returncode == 0, done.stderr
        return json.loads(done.stdout)

    def refusal(self, arguments, **options):
        """The one line with which bad input is refused."""
        done = self.run(arguments, **options)
        assert (done.returncode, done.stdout, done.stderr.count("\n")) == (2, "", 1), done
        return done.stderr


@pytest.fixture(scope="session")
def brokerage():
    return Program()


@pytest.fixture(scope="session")
def root():
    return ROOT


@pytest.fixture(scope="session")
def figures():
    def run(*arguments, **options):
        command = [ROOT / "scripts/brokerage-figures", *arguments]
        return subprocess.run(command, capture_output=True, text=True, **options)
    return run


@pytest.fixture(scope="session")
def run():
    def checked(*words, **options):
        done = subprocess.run(words, capture_output=True, text=True, **options)
        assert done.returncode == 0, done.stdout[-3000:] + done.stderr[-3000:]
        return done.stdout
    return checked


@pytest.fixture(scope="session")
def prefix(run, root, tmp_path_factory):
    """An installation, staged under DESTDIR and then moved."""
    folder = tmp_path_factory.mktemp("install")
    run("make", "install", "PREFIX=/opt/brokerage", f"DESTDIR={folder / 'staged here'}", cwd=root)
    return (folder / "staged here/opt/brokerage").rename(folder / "moved there")
