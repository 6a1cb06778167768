"""Runs Coq's programs, under the names of Coq 8 or of Rocq 9."""

import shutil
import subprocess
import sys
from pathlib import Path

# Rocq 9 has each as a subcommand of `rocq`, and may come without the older name.
OLDER_NAMES = {"compile": "coqc", "check": "coqchk", "makefile": "coq_makefile"}


def command_for(task: str) -> list[str]:
    if task not in OLDER_NAMES:
        return [task]
    if shutil.which("coqc") and shutil.which(OLDER_NAMES[task]):
        return [OLDER_NAMES[task]]
    if shutil.which("rocq"):
        return ["rocq", task]
    sys.exit(f"Neither {OLDER_NAMES[task]} nor rocq is on the PATH.")


def run(folder: Path, task: str, *arguments: str, failure: str = "") -> str:
    """Returns all that the program printed. If it fails, the script ends."""
    command = command_for(task)
    done = subprocess.run([*command, *arguments], cwd=folder, stdout=subprocess.PIPE, stderr=subprocess.STDOUT,
                          encoding="utf-8", errors="replace")
    if done.returncode != 0:
        sys.exit(f"{done.stdout}\n{failure or 'The proofs do not pass ' + ' '.join(command)}.")
    return done.stdout
