"""Renders songs given as text."""

from pathlib import Path

import numpy as np

from command import onebit
from project import ROOT

REFERENCE = ROOT / "tests/reference"


def render(text, form, *flags):
    data = text if isinstance(text, bytes) else text.encode()
    return onebit("render", "-", "-o", "-", "--format", form, *flags, feed=data)[0]


def edges(text, *flags):
    return np.array(render(text, "edges", *flags).split(), np.int64)


def expected(folder):
    return [line.split("\t") for line in (REFERENCE / folder / "expected.tsv").open()]


def refusal(name, text, *flags):
    """What is said of a bad song. It leaves no file."""
    Path(name).write_bytes(text if isinstance(text, bytes) else text.encode())
    said = onebit("render", name, "-o", "out.wav", *flags, status=1)[1]
    assert not Path("out.wav").exists() and said.count("\n") == 1
    return said
