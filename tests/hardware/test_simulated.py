"""The exported sketch on a simulated Uno, and its pins into the printed parts in ngspice."""

import re
import subprocess
from pathlib import Path

import numpy as np
import pytest
import soundfile

from command import ALGORITHMS, SPEECH, onebit, snr_db
from project import BUILD

ARDUINO = Path("/usr/share/arduino/hardware/arduino/avr")
AVR = "-mmcu=atmega328p -DF_CPU=16000000L -Os -ffunction-sections -Wl,--gc-sections".split()
CLOCK = 16e6
A, B = 1, 2


@pytest.fixture(autouse=True)
def speech(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    samples, rate = soundfile.read(SPEECH[1])
    soundfile.write("word.wav", samples[int(0.1 * rate) : int(0.25 * rate)], rate)


def run_sketch(*flags, seconds=0.2, inputs=("word.wav",)):
    """Returns rows of cycle, driven pins and levels."""
    onebit("btc", "encode", *inputs, "-o", "play.ino", *flags)
    core = ARDUINO / "cores/arduino"
    sources = [core / "main.cpp", core / "wiring.c", core / "hooks.c"]
    includes = [f"-I{core}", f"-I{ARDUINO}/variants/standard"]
    compile_sketch = ["avr-gcc", *AVR, *includes, "-Wall", "-Werror", "-c", "-x", "c++", "play.ino"]
    subprocess.run(compile_sketch, check=True)
    subprocess.run(["avr-gcc", *AVR, *includes, "play.o", *sources, "-o", "play.elf"], check=True)
    trace = subprocess.check_output([BUILD / "tests/board", "play.elf", str(seconds)], text=True)
    return np.array(re.findall(r"pins (\d+) (\d) (\d)", trace), dtype=int)


def encoded_bits(*flags):
    data, _ = onebit("btc", "encode", "word.wav", "-o", "-", *flags)
    return np.unpackbits(
        np.frombuffer(data, np.uint8), bitorder="little" if "lsb" in flags else "big"
    )


def wanted_pins(alg, bits):
    last = np.r_[0, bits[:-1]]
    floating = {"1.1": A, "1.5": B, "1.6": B}.get(alg, 0) * (bits != last)
    driven = (A if alg in ("1.0", "1.1") else A | B) & ~floating
    return driven, (A * bits + B * last) & driven


def first_bit_at(trace, driven, rate):
    """In cycles. With one pin that floats, the first bits may not show."""
    return trace[trace[:, 1] > 0][0, 0] - np.argmax(driven > 0) * CLOCK / rate


@pytest.mark.parametrize(
    "alg, rate, order",
    [(alg, 22050, "msb") for alg in ALGORITHMS] + [("1.6", 100000, "lsb"), ("1.5", 250, "msb")],
)
def test_the_pins_play_exactly_the_bits_at_the_rate(alg, rate, order):
    flags = ["--alg", alg, "--rate", rate, "--bit-order", order]
    trace, bits = run_sketch(*flags), encoded_bits(*flags)
    driven, levels = (np.r_[pins, 0] for pins in wanted_pins(alg, bits))  # let go at the end
    period = CLOCK / rate
    start = first_bit_at(trace, driven, rate)
    rows = trace[np.searchsorted(trace[:, 0], start + (np.arange(len(driven)) + 0.5) * period) - 1]
    shown = np.argmax(driven > 0)
    np.testing.assert_array_equal(rows[shown:, 1], driven[shown:])
    np.testing.assert_array_equal(rows[shown:, 2], levels[shown:])  # so no pull-up, either
    late = (trace[:, 0] - start + period / 2) % period - period / 2
    assert abs(late).max() <= 20
    print(f"\n{alg} at {rate} bit/s: every change within {abs(late).max() / 16:.2f} us of its time")


def test_a_sketch_plays_each_sound_in_turn_and_fits_at_its_largest():
    soundfile.write("long.wav", np.resize(soundfile.read("word.wav")[0], 8 * 29580), 22050)
    trace = run_sketch(seconds=1.5, inputs=("word.wav", "long.wav"))
    assert np.diff(trace[:, 0]).max() / CLOCK == pytest.approx(1, abs=0.01)
    assert trace[-1, 0] / CLOCK > 1.49
    text, data = subprocess.check_output(["avr-size", "play.elf"], text=True).split()[6:8]
    assert 30000 < int(text) + int(data) <= 32256 and int(data) < 20


def test_a_header_stays_in_flash():
    onebit("btc", "encode", "word.wav", "-o", "word.h")
    Path("a.c").write_text('#include "word.h"\nint main(void) { return pgm_read_byte(btc_word); }')
    subprocess.run(["avr-gcc", *AVR, "a.c"], check=True)
    assert re.search(r" [tT] btc_word\n", subprocess.check_output(["avr-nm", "a.out"], text=True))


def spice(trace, start, ohms, count, rate):
    """The capacitor at the end of each bit, as a sound level. A pin is an ideal switch."""
    times = (trace[:, 0] - start) / CLOCK + 1e-3
    lines = ["btc", "C1 out 0 0.22u ic=2.5"]
    for pin, resistance in zip((A, B), ohms):
        for name, column, volts in (("on", 1, 1), ("level", 2, 5)):
            values = np.r_[0, (trace[:, column] & pin > 0) * volts]
            changes = np.flatnonzero(np.diff(values))
            lines.append(f"V{name}{pin} {name}{pin} 0 PWL(0 0")
            lines += [
                f"+ {times[i]:.9f} {values[i]} {times[i] + 1e-8:.9f} {values[i + 1]}"
                for i in changes
            ]
            lines.append("+ )")
        lines.append(f"B{pin} 0 out I=v(on{pin})*(v(level{pin})-v(out))/{resistance}")
    end = 1e-3 + count / rate
    lines += [
        ".control",
        f"tran 2u {end} uic",
        "wrdata out.txt v(out)",
        "quit",
        ".endc",
        ".end",
        "",
    ]
    Path("btc.cir").write_text("\n".join(lines))
    subprocess.run(["ngspice", "-b", "btc.cir"], check=True, capture_output=True)
    time, volts = np.loadtxt("out.txt").T
    return (np.interp(1e-3 + np.arange(1, count + 1) / rate, time, volts) / 5 - 0.5) * 4


@pytest.mark.parametrize("alg", ALGORITHMS)
def test_ngspice_agrees_with_the_decoder(alg):
    trace, bits = run_sketch("--alg", alg), encoded_bits("--alg", alg)
    start = first_bit_at(trace, wanted_pins(alg, bits)[0], 22050)
    onebit("btc", "encode", "word.wav", "-o", "word.btc", "--alg", alg)
    onebit("btc", "decode", "word.btc", "-o", "decoded.wav", "--alg", alg)
    decoded = soundfile.read("decoded.wav")[0]
    drawing = onebit("btc", "circuit", "--alg", alg)[0].decode()
    exact, e24 = zip(*re.findall(r"R. = (\d+) ohms \(nearest E24: (\d+)", drawing))
    scores = [
        snr_db(decoded, spice(trace, start, ohms, len(decoded), 22050)) for ohms in (exact, e24)
    ]
    print(
        f"\n{alg}: ngspice differs by -{scores[0]:.0f} dB, and with E24 parts -{scores[1]:.0f} dB"
    )
    # One resistor of 4R gives a quarter of the rate of charge, which is 2.4 % off a quarter step.
    assert scores[0] > 32 and scores[1] > 25
