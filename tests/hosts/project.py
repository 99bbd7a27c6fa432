"""Where the installed copy is, and what its descriptors say."""

import json
import os
import re
import subprocess
from pathlib import Path
from typing import Any

ROOT = Path(__file__).resolve().parents[2]
BUILD = Path(os.environ.get("ONEBIT_BUILD", ROOT / "build"))
PREFIX = BUILD / "stage"
RATE = 48000
EMULATED = os.environ.get("ONEBIT_EMULATED")  # a folder of scripts that run another platform's

Descriptor = dict[str, Any]
DESCRIBE = Path(EMULATED or BUILD / "tests") / "describe"
OBJECTS: dict[str, Descriptor] = {
    each["name"]: each for each in json.loads(subprocess.check_output(DESCRIBE))
}


def run(command: list[str], folder: Path, **environment: str) -> str:
    """Runs a host in a scratch home, and returns all that it printed."""
    done = subprocess.run(
        command,
        cwd=folder,
        env={**os.environ, "HOME": str(folder), **environment},
        stdin=subprocess.DEVNULL,
        stdout=subprocess.PIPE,
        stderr=subprocess.STDOUT,
        text=True,
        errors="replace",
        timeout=300,
    )
    if done.returncode != 0:
        raise RuntimeError(f"{command[0]} ended with {done.returncode}:\n{done.stdout}")
    return done.stdout


def needed_libraries(binary: Path) -> set[str]:
    headers = subprocess.check_output(["objdump", "-p", binary], text=True)
    return set(re.findall(r"NEEDED\s+(lib[^.]+)", headers))
