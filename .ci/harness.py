"""What the checks in Python have in common."""

import csv
import io
import os
import subprocess
import sys
from pathlib import Path

FEDOR: str = os.environ.get("FEDOR", "target/release/fedor")
SHARED: Path = Path(os.environ.get("SHARED", "../shared"))
SCRATCH: Path = Path(os.environ["SCRATCH"])

Row = dict[str, str]


def fedor(*arguments: object, stdin: str = "") -> str:
    """Runs the command, which must succeed, and returns its output."""
    command = [FEDOR, *map(str, arguments)]
    done = subprocess.run(command, input=stdin, capture_output=True, text=True)
    require(done.returncode == 0, f"{' '.join(command)}: {done.stderr}")
    return done.stdout


def rows(text: str) -> list[Row]:
    return list(csv.DictReader(io.StringIO(text)))


def fedor_rows(*arguments: object, stdin: str = "") -> list[Row]:
    return rows(fedor(*arguments, "--format", "csv", stdin=stdin))


def require(condition: bool, failure: str) -> None:
    if not condition:
        sys.exit(f"FAILED: {failure}")
