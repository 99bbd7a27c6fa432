"""Runs the installed `onebit`, and works out in numpy what its files should mean."""

import subprocess
from pathlib import Path

import numpy as np
import soundfile
from numpy.typing import NDArray

from project import EMULATED, PREFIX

Floats = NDArray[np.float64]
ONEBIT = Path(EMULATED or PREFIX / "bin") / "onebit"
ALGORITHMS = ["1.0", "1.1", "1.5", "1.6", "1.7", "failed"]
SPEECH = [
    Path("/usr/share/puredata/doc/sound/voice.wav"),
    *sorted(Path("/usr/share/sounds/alsa").glob("*_*.wav")),  # eight names of loudspeakers
]


def onebit(*words: object, status: int = 0, feed: bytes = b"") -> tuple[bytes, str]:
    """Returns standard output and standard error."""
    done = subprocess.run([ONEBIT, *map(str, words)], input=feed, capture_output=True, timeout=600)
    said = done.stderr.decode(errors="replace")
    if done.returncode != status:
        raise RuntimeError(f"onebit ended with {done.returncode}, not {status}:\n{said}")
    return done.stdout, said


def measure(folder: Path, *words: object) -> tuple[float, float]:
    """The command's seconds of CPU time, and its peak memory in MB."""
    timed = ["/usr/bin/time", "-f", "%U %S %M", str(ONEBIT), *map(str, words)]
    said = subprocess.run(timed, cwd=folder, check=True, capture_output=True, text=True).stderr
    user, system, kilobytes = map(float, said.splitlines()[-1].split())
    return user + system, kilobytes / 1024


def step(alg: str, v: float, bit: int, last: int, n: float) -> float:
    """Black's table, on a supply of 1."""
    if bit == last:
        return v + (bit - v) / n
    target = {"1.7": 0.25 + bit / 2, "failed": 0.5}.get(alg, bit)
    return v + (target - v) / n * {"1.1": 0, "1.5": 0.5, "1.6": 0.25}.get(alg, 1)


def decode(data: bytes, alg: str = "1.0", n: float = 16) -> Floats:
    v, last, levels = 0.5, 0, []
    for bit in np.unpackbits(np.frombuffer(data, np.uint8)).tolist():
        v, last = step(alg, v, bit, last, n), bit
        levels.append((v - 0.5) * 4)
    return np.array(levels)


def at_rate(path: Path, rate: int, folder: Path) -> tuple[Path, Floats]:
    """The recording at the bit rate and at full scale, resampled by its spectrum."""
    samples, old_rate = soundfile.read(path)
    samples = np.fft.irfft(np.fft.rfft(samples), round(len(samples) * rate / old_rate))
    samples /= abs(samples).max()
    soundfile.write(folder / path.name, samples, rate, "FLOAT")
    return folder / path.name, samples


def snr_db(wanted: Floats, played: Floats, band_cycles: float = 0.5) -> float:
    bins = int(band_cycles * len(wanted)) + 1
    powers = [abs(np.fft.rfft(x)[:bins]) ** 2 for x in (wanted, played[: len(wanted)] - wanted)]
    return float(10 * np.log10(powers[0].sum() / powers[1].sum()))


def best_snr_db(path: Path, wanted: Floats, alg: str, mode: str, band_hz: int) -> float:
    """At 44100 bit/s and the best fineness, decoded here and not by onebit."""
    flags = f"--alg {alg} --mode {mode} --band {band_hz} --rate 44100 --fineness auto".split()
    data, said = onebit("btc", "encode", path, "-o", "-", *flags)
    fineness = float(said.split("--fineness ")[1].split()[0])
    return snr_db(wanted, decode(data, alg, fineness), band_hz / 44100 or 0.5)
