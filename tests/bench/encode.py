"""The BTc encoders' signal-to-noise ratios on speech, and the command's speed and memory."""

import tempfile
from pathlib import Path

import numpy as np
import soundfile

from command import ALGORITHMS, SPEECH, at_rate, best_snr_db, measure


def sound(folder: Path) -> None:
    recordings = [at_rate(path, 44100, folder) for path in SPEECH]
    print(
        "| alg | Predictive | Search | Least gain | Below 5 kHz: predictive | Search | Least gain |"
    )
    print("|---" * 7 + "|")
    for alg in ALGORITHMS:
        cells = []
        for band in (0, 5000):
            greedy, search = (
                np.array([best_snr_db(*each, alg, mode, band) for each in recordings])
                for mode in ("predictive", "search")
            )
            cells += [greedy.mean(), search.mean(), (search - greedy).min()]
        print(f"| {alg} | " + " | ".join(f"{cell:.2f}" for cell in cells) + " |")


def cost(folder: Path) -> None:
    speech, rate = soundfile.read(SPEECH[1], dtype="int16")
    print("\n| Input, s | Fineness | Times real time | Peak memory, MB |\n|---|---|---|---|")
    for seconds, fineness in ((60, "16"), (3600, "16"), (10, "auto"), (600, "auto")):
        soundfile.write(folder / "long.wav", np.resize(speech, seconds * rate), rate)
        flags = f"--alg 1.6 --rate 44100 --band 5000 --fineness {fineness}".split()
        cpu, megabytes = measure(folder, "btc", "encode", "long.wav", "-o", "long.btc", *flags)
        print(f"| {seconds} | {fineness} | {seconds / cpu:.0f} | {megabytes:.0f} |")


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        sound(Path(scratch))
        cost(Path(scratch))
