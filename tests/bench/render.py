"""How fast songs render to a clean WAV, and in how much memory."""

import tempfile
from pathlib import Path

import soundfile

from command import measure
from project import PREFIX

# Every slot of every frame is an edge for half the time: about the most that Archie can make.
BUSIEST = "t dw p, 0, t\np dw #0000, #1000,#1000,#1000, 0,#1000,#1000, 0,#10, 0\n db #40\n"
ROUNDS = 5  # the best counts


def main(folder: Path) -> None:
    (folder / "busiest.asm").write_text(BUSIEST)
    print("| Song | Seconds | Times real time | Peak memory, MB |\n|---|---|---|---|")
    for song in [*sorted((PREFIX / "onebit/songs").iterdir()), folder / "busiest.asm"]:
        for passes in (10, 100):
            words = ("render", song, "-o", "out.wav", "--passes", passes)
            cpu, megabytes = min(measure(folder, *words) for _ in range(ROUNDS))
            seconds = soundfile.info(folder / "out.wav").duration
            print(f"| {song.name} | {seconds:.0f} | {seconds / cpu:.0f} | {megabytes:.0f} |")


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        main(Path(scratch))
