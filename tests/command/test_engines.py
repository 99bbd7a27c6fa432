"""Archie and 1bitr's engines match the originals, on the recordings and on seeded random songs."""

import hashlib
import random
import subprocess
from pathlib import Path

import numpy as np
import pytest

import originals
from songs import REFERENCE, edges, expected, render

NOTES = "c cis d dis e f fis g gis a ais b".split()


def digest(data):
    return hashlib.sha256(data).hexdigest()


def pasmo(source):
    """The bytes that the real assembler makes of it."""
    notes = [f"{NOTES[n % 12]}{n // 12} equ {int(16.919 * 2 ** (n / 12) + 0.5)}" for n in range(94)]
    Path("whole.asm").write_text("\n".join([*notes, f" org {originals.ORIGIN}", source]))
    subprocess.run(["pasmo", "--alocal", "whole.asm", "whole.bin"], check=True)
    return Path("whole.bin").read_bytes()


@pytest.mark.parametrize("row", expected("archie"), ids=lambda row: row[0])
def test_archie_matches_the_recording_edge_for_edge(row):
    name, count, end, once, second_end, twice = row
    source = (REFERENCE / "archie" / name).read_text()
    assert digest(render(source, "edges")) == once
    assert digest(render(source, "edges", "--passes", 2)) == twice.strip()
    assert len(render(source, "u8", "--rate", 3500000)) == int(end)
    assert len(render(source, "u8", "--rate", 3500000, "--passes", 2)) == int(second_end)
    model = originals.Archie(pasmo(source), 1).edges
    assert len(model) == int(count) and model == edges(source).tolist()


@pytest.mark.parametrize("row", expected("1bitr"), ids=lambda row: row[0])
def test_1bitr_matches_the_recording_byte_for_byte(row):
    played = render((REFERENCE / "1bitr" / row[0]).read_bytes(), "u8")
    assert (len(played), digest(played)) == (int(row[1]), row[2].strip())


def number(dice, value):
    forms = ["{}", "0{}", "{}D", "#{:x}", "${:X}", "0x{:x}", "0{:x}h", "&H{:x}", "&{:x}"]
    return dice.choice([*forms, "%{:b}", "{:b}b", "&x{:b}", "{:o}o", "{:o}Q", "&o{:o}"]).format(
        value
    )


def expression(dice, level=0, depth=0):
    """Any that pasmo's grammar allows. Shifts stay under 16, past which pasmo's are its host's."""
    if level == 6:
        if depth < 3 and dice.random() < 0.25:
            return f"({expression(dice, 0, depth + 1)})"
        note = f"{dice.choice(NOTES)}{dice.randrange(7)}"
        names = ["$", "top", "EARLY", "late", "'Q'", '"\\t"', note]
        return dice.choice([*names, *[number(dice, dice.randrange(65536)) for _ in range(5)]])
    prefixes = {0: ["high ", "LOW "], 3: ["-", "+", "not ", "~"]}
    if level in prefixes:
        if dice.random() < 0.15:
            return dice.choice(prefixes[level]) + expression(dice, level, depth)
        return expression(dice, level + 1, depth)
    text = expression(dice, level + 1, depth)
    while dice.random() < 0.2:
        signs = {1: ["|", " or ", " XOR "], 2: [" & ", " and "], 4: ["+", "-"], 5: ["*"]}[level]
        text += dice.choice(signs) + expression(dice, level + 1, depth)
        if level == 5:
            sign = dice.choice(["/", " mod ", " % ", "<<", " shl ", ">>", " shr "])
            text += f"{sign}{dice.randrange(1, 16)}"
    return text


def archie_song(dice):
    def row():
        control = dice.randrange(256) & ~0x40
        drum = dice.choice([0, 0, 1, 2, 3, 5, 34, 35])
        words = [expression(dice) for bit in (1, 4) if not control & bit for _ in range(3)]
        if not control & 0x80:
            duty = dice.choice([0, dice.randrange(256)])
            words += [expression(dice), number(dice, dice.choice([0, 0xFD00]) + duty)]
        words.append(number(dice, dice.randrange(256) * 256 + drum))
        words += [f"drum{dice.randrange(3)}+{dice.randrange(2)}"] * (drum > 0)
        return f" db {control}, {drum // 2 + dice.randrange(1, 3)}\n\tDW {','.join(words)}\n"

    entries = [f" dw p{dice.randrange(4)}\n" for _ in range(5)]
    text = f"EARLY equ 77\ntop {''.join(entries)} dw p0, 0, top+{2 * dice.randrange(6)}\n"
    for i in range(4):
        rows = "".join(row() for _ in range(dice.randrange(i == 0, 3)))
        text += f"p{i}:\n_own equ {i}\n{rows} defb #40+_own\n ds {dice.randrange(3)}, 9\n"
    for i, runs in enumerate([1, 8, 300]):
        text += (
            f"drum{i} db {','.join(str(dice.randrange(1, 90)) for _ in range(runs))}, 'a;''', 0\n"
        )
    return text + "late equ EARLY*3\n end\nthe rest is ignored\n"


@pytest.mark.parametrize("seed", range(25))
def test_a_random_archie_song_plays_as_pasmo_and_the_original_would(seed):
    source = archie_song(random.Random(seed))
    assert edges(source, "--passes", 2).tolist() == originals.Archie(pasmo(source), 2).edges


@pytest.mark.parametrize(
    "source",
    [
        "t dw one,0,t\none dw #0005, a4,#fd01, 0, #40 ; a length of 0 is 256",
        "t dw one,0,t\none dw #0184, 0,c3,c4, #7002,s, #40\ns db 200 ; as long as its row; no end",
        "t dw one,0,u\nu dw q,q,0,u\none dw #0181,1,e3,e4,0,#40\nq dw #0285,0,#40 ; a new list",
        "t dw one,0,t\none dw #0105, x,32,0,#40\nx equ y+100\ny equ 50 ; x is 100 when it is used",
    ],
)
def test_archies_corners(source):
    assert edges(source, "--passes", 2).tolist() == originals.Archie(pasmo(source), 2).edges


@pytest.mark.parametrize("engine", [0, 1])
@pytest.mark.parametrize("seed", range(10))
def test_a_random_1bitr_song_plays_as_the_original_would(engine, seed):
    dice = random.Random(seed)

    def period():
        return dice.choice([0, 1, 2, 3, dice.randrange(200), dice.randrange(4096)])

    def effect():
        return dice.choice([0, 1, 2, 3, 4, 15, 15, dice.randrange(256)]) * 16 + dice.randrange(16)

    rows = [
        (period(), period() if engine else dice.randrange(40), dice.randrange(7), effect())
        for _ in range(20)
    ]
    text = "".join(" ".join(f"{cell:x}" for cell in row) + "\n" for row in rows)
    model = [originals.engine_0, originals.engine_1][engine]
    assert render(text, "u8", f"-{engine}", "--passes", 2) == model(rows * 2)
    changes = np.flatnonzero(np.diff(list(model(rows)), prepend=0))
    np.testing.assert_array_equal(edges(text, "--engine", engine), changes)


@pytest.mark.parametrize("engine, column", [(0, "{} 200"), (1, "{} - - ff"), (1, "{0} {0} - ff")])
def test_concert_pitch_plays_each_note_at_its_name(engine, column):
    names = "C- C# D- D# E- F- F# G- G# A- A# B-".split()
    for note in range(24, 108, 5):
        text = (column.format(f"{names[note % 12]}{note // 12}") + "\n") * (1 + 3 * engine)
        rises = edges(text, f"-{engine}", "--concert-pitch")[2:-2:2]
        hz = 44100 * (len(rises) - 1) / (rises[-1] - rises[0])
        assert abs(1200 * np.log2(hz / 440) - 100 * (note - 57)) < 0.2
