"""Writes Pd patches, and runs them in the real Pd with no display or sound card."""

import os
from pathlib import Path

import numpy as np
import soundfile
from numpy.typing import NDArray

from project import PREFIX, RATE, run

Samples = NDArray[np.float32]
PD = os.environ.get("ONEBIT_PD", "pd")
OFFLINE = "-noprefs -nogui -nosound -nomidi -nrt -batch -stderr".split()


def console_lines(output: str) -> list[str]:
    """Leaves out the peak that soundfiler reports on every write."""
    return [line for line in output.splitlines() if "biggest amplitude" not in line]


class Patch:
    """Boxes are numbered as Pd numbers them. Audio starts at time 0."""

    def __init__(self, folder: Path, frames: int) -> None:
        self.folder, self.frames = folder, frames
        self.boxes: list[str] = []
        self.cords: list[str] = []
        self.recordings: list[str] = []
        self.start = self.add("r start")
        self.finish = self.add("r finish")
        self.starts = self.ends = True  # a patch that is used inside another may leave it to that

    def add(self, text: str, kind: str = "obj") -> int:
        escaped = text.replace(";", "\\;").replace(",", " \\,").replace("$", "\\$")
        self.boxes.append(f"#X {kind} 0 0 {escaped};")
        return len(self.boxes) - 1

    def message(self, text: str) -> int:
        return self.add(text, "msg")

    def connect(self, source: int, sink: int, inlet: int = 0, outlet: int = 0) -> None:
        self.cords.append(f"#X connect {source} {outlet} {sink} {inlet};")

    def chain(self, *boxes: int) -> None:
        for source, sink in zip(boxes, boxes[1:]):
            self.connect(source, sink)

    def at(self, frame: int, text: str, sink: int | None = None, inlet: int = 0) -> None:
        """Sends a message just before the block that starts at `frame`."""
        message = self.message(text)
        self.chain(self.start, self.add(f"delay {frame + 1} 1 samp"), message)
        if sink is not None:
            self.connect(message, sink, inlet)

    def _table(self) -> str:
        name = f"table{len(self.boxes)}"
        self.add(f"table {name} {self.frames}")
        return name

    def play(self, samples: Samples) -> int:
        name = self._table()
        soundfile.write(self.folder / f"{name}.wav", samples, RATE, "FLOAT")
        self.chain(self.start, self.message(f"read {name}.wav {name}"), self.add("soundfiler"))
        player = self.add(f"tabplay~ {name}")
        self.connect(self.start, player)
        return player

    def record(self, source: int, outlet: int = 0) -> None:
        name = self._table()
        writer = self.add(f"tabwrite~ {name}")
        self.connect(source, writer, outlet=outlet)
        self.connect(self.start, writer)
        save = self.message(f"write -bytes 4 -rate {RATE} {name}.wav {name}")
        self.chain(self.finish, save, self.add("soundfiler"))
        self.recordings.append(name)

    def write(self, name: str) -> Path:
        if self.starts:
            self.connect(self.add("loadbang"), self.message("; start bang ; pd dsp 1"))
        if self.ends:
            self.at(self.frames + 128, "; finish bang ; pd quit")
        self.starts = self.ends = False
        path = self.folder / name
        path.write_text("\n".join(["#N canvas 0 0 400 300 12;", *self.boxes, *self.cords, ""]))
        return path

    def command(self, *flags: str) -> list[str]:
        path = str(self.write("test.pd"))
        return [PD, *OFFLINE, "-r", str(RATE), "-path", str(PREFIX), *flags, "-open", path]

    def read(self) -> list[Samples]:
        files = [self.folder / f"{name}.wav" for name in self.recordings]
        return [soundfile.read(file, dtype="float32")[0] for file in files]

    def run(self, *flags: str) -> tuple[list[Samples], list[str]]:
        """Returns the recordings in order, and the lines of the console."""
        console = console_lines(run(self.command(*flags), self.folder))
        return self.read(), console
