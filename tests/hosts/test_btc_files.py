"""BTc files in the hosts: playing them, and saving them from Pd."""

import numpy as np
import pytest
import soundfile

from command import decode, onebit, snr_db
from project import RATE
from puredata import Patch
from supercollider import SERVERS, render, sclang, write_scores

FRAMES = 6400
TONE = (np.sin(2 * np.pi * 200 * np.arange(4800) / RATE) * np.hanning(4800)).astype(np.float32)


@pytest.fixture
def second(tmp_path):
    """Writes a library, and gives the bytes of its second sound."""
    soundfile.write(tmp_path / "a.wav", TONE, RATE, "FLOAT")
    soundfile.write(tmp_path / "b.wav", TONE[1000:3048], RATE, "FLOAT")
    sounds = [tmp_path / "a.wav", tmp_path / "b.wav"]
    onebit("btc", "encode", *sounds, "-o", tmp_path / "two.btl", "--alg", 1.6, "--rate", RATE)
    (tmp_path / "cut.btl").write_bytes((tmp_path / "two.btl").read_bytes()[:-1])
    (tmp_path / "empty.btc").write_bytes(b"")
    return (tmp_path / "two.btl").read_bytes()[-256:]


@pytest.mark.parametrize(
    "mistake, cause",
    [
        (None, None),
        ("open gone.btc", "gone.btc: no such file"),
        ("open empty.btc", "empty.btc: the file is empty"),
        ("open cut.btl", "cut.btl: cut off"),
        ("open two.btl 3", "no sound 3; it holds 2"),
        ("open a.wav", "audio file"),
        ("open", "open takes a file"),
    ],
)
def test_pd_plays_a_file_says_when_it_ends_and_keeps_it_after_a_mistake(
    tmp_path, second, mistake, cause
):
    patch = Patch(tmp_path, FRAMES)
    box = patch.add("onebit/btcplay~ -alg 1.6 0")
    patch.at(0, "open two.btl 2", box)
    patch.at(64, "bang", box)
    if mistake:
        patch.at(640, mistake, box)
    timer = patch.add("timer 1 samp")
    patch.connect(patch.start, timer)
    patch.connect(box, timer, inlet=1, outlet=1)
    patch.connect(timer, patch.add("print end"))
    patch.record(box)
    (out,), (*errors, end) = patch.run()
    assert [cause in line for line in errors] == [True] * bool(mistake)
    assert 0 <= float(end.split()[1]) - (64 + 2048) <= 64
    expected = np.r_[np.zeros(64), decode(second, "1.6"), np.zeros(FRAMES - 64 - 2048)]
    np.testing.assert_allclose(out, expected, atol=1e-6)


def save(folder, box_text, *messages):
    soundfile.write(folder / "a.wav", TONE, RATE, "FLOAT")
    patch = Patch(folder, 64)
    patch.add("table sound")
    patch.chain(patch.start, patch.message("read -resize a.wav sound"), patch.add("soundfiler"))
    box = patch.add(box_text)
    for message in messages:
        patch.at(0, message, box)
    return patch.run()[1]


def test_pd_saves_what_the_command_would(tmp_path):
    files = ["x.btc", "x.btl", "x.hex", "x.h", "x.ino"]
    console = save(
        tmp_path,
        "onebit/btc~ search -band 5000",
        "alg 1.6",
        "0 0 12",
        *(f"save sound {name}" for name in files),
    )
    assert len(console) == 5 and all("alg 1.6, 48000 bit/s and fineness 12" in s for s in console)
    (tmp_path / "cli").mkdir()
    (tmp_path / "a.wav").rename(tmp_path / "cli/x.wav")
    flags = "--alg 1.6 --band 5000 --fineness 12 --rate 48000 --no-normalize".split()
    for name in files:
        onebit("btc", "encode", tmp_path / "cli/x.wav", "-o", tmp_path / "cli" / name, *flags)
        assert (tmp_path / name).read_bytes() == (tmp_path / "cli" / name).read_bytes()


def test_pd_saves_at_another_rate(tmp_path):
    save(tmp_path, "onebit/btc~ 24000", "save sound x.btc")
    played = decode((tmp_path / "x.btc").read_bytes())
    assert len(played) == 2400 and snr_db(TONE[::2], played) > 15


def test_a_failed_save_gets_one_error_and_spoils_nothing(tmp_path):
    (tmp_path / "x.ino").write_text("precious")
    console = save(
        tmp_path,
        "onebit/btc~ 200000",
        "save nothing x.ino",
        "save sound x.ino",
        "save sound no/x.btc",
        "save sound a.wav",
        "save",
    )
    causes = [
        "no array is named 'nothing'",
        "x.ino: the sketch plays",
        "No such file",
        "named as audio",
        "save takes",
    ]
    assert [cause in line for cause, line in zip(causes, console, strict=True)] == [True] * 5
    assert (tmp_path / "x.ino").read_text() == "precious"


def test_the_servers_play_a_file_and_free_the_synth(tmp_path, second):
    graph = (
        f'var bytes = LocalBuf.newFrom(OneBitBTcPlay.bytes("{tmp_path}/two.btl", 2).as(Array));'
        "[OneBitBTcPlay.ar(bytes, 0, alg: 1.6, doneAction: 2), DC.ar(1), OneBitBTcPlay.ar(-5)]"
    )
    write_scores(tmp_path, {"play": graph}, FRAMES)
    for server in SERVERS:
        (out, alive, nothing), _ = render(server, tmp_path, "play", 3)
        np.testing.assert_allclose(out[:2048], decode(second, "1.6"), atol=1e-6)
        assert alive[:2048].all() and not alive[2048 + 64 :].any() and not nothing.any()


def test_sclang_names_a_bad_file(tmp_path, second):
    causes = {
        "gone.btc": "no such",
        "empty.btc": "empty",
        "cut.btl": "cut off",
        "two.btl": "holds 2",
    }
    code = "".join(
        f'try {{ OneBitBTcPlay.bytes("{tmp_path}/{name}", 3) }} {{ |e| e.what.postln }};'
        for name in causes
    )
    for line, (name, cause) in zip(
        sclang(tmp_path, code).splitlines(), causes.items(), strict=True
    ):
        assert f"{name}: " in line and cause in line
