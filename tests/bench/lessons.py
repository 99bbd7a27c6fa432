"""The share of one core that each lesson takes in Pd, with its pictures computed but not drawn."""

import resource
import tempfile
from pathlib import Path

from project import PREFIX, RATE, run
from puredata import Patch

SECONDS = 60


def cpu_seconds() -> float:
    usage = resource.getrusage(resource.RUSAGE_CHILDREN)
    return usage.ru_utime + usage.ru_stime


def main(folder: Path) -> None:
    print("| Patch | % of a core |\n|---|---|")
    for group in ("lessons", "instruments"):
        for path in sorted((PREFIX / "onebit" / group).glob("*.pd")):
            before = cpu_seconds()
            run(Patch(folder, SECONDS * RATE).command("-open", str(path)), folder)
            print(f"| {path.stem} | {100 * (cpu_seconds() - before) / SECONDS:.2f} |")


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        main(Path(scratch))
