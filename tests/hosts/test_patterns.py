"""The event type and the ready SynthDefs, rendered offline so that each sample can be checked."""

import numpy as np
import pytest
import soundfile

from project import RATE, ROOT
from supercollider import render, sclang

INSTRUMENTS = "Lead Bass Stack Pad Tape Drum".split()
# Held notes on a raw pin of height 1.
PLAIN = "(type: \\onebit, raw: 1, level: 1, sustainLevel: 1, release: 0, legato: 1)"


def scored(folder, pattern, seconds):
    """Returns the two channels."""
    sclang(
        folder,
        f"""var score = ({pattern}).asScore({seconds}, 0, Event.default);
        score.score = OneBitKit.synthDefs.collect {{ |def| [0, [\\d_recv, def.asBytes]] }}
            ++ score.score ++ [[{seconds}, [\\c_set, 0, 0]]];
        score.writeOSCFile("{folder}/score.osc")""",
    )
    return render("scsynth", folder, "score", 2)[0]


def undo_dc_removal(sound):
    steps = sound - 0.998 * np.r_[0, sound[:-1]]
    assert abs(steps - steps.round()).max() < 1e-3
    pin = steps.round().cumsum()
    pin -= pin.min()  # LeakDC starts from its first input, which may be high
    assert set(np.unique(pin)) <= {0, 1}
    return pin


def pin_of(folder, pattern, seconds):
    left, right = scored(folder, f"{pattern} <> {PLAIN}", seconds)
    assert np.array_equal(left, right)
    return undo_dc_removal(left)


def rises(pin):
    return np.flatnonzero(np.diff(pin, prepend=0) > 0)


def amplitude(sound, hz):
    window = np.hanning(len(sound))
    turns = np.exp(-2j * np.pi * hz * np.arange(len(sound)) / RATE)
    return 2 * abs(sound * window @ turns) / window.sum()


def test_chords_and_overlapping_patterns_are_all_heard_from_one_pin(tmp_path):
    chord = "Pbind(\\freq, Pseq([[211, 307, 419]]), \\dur, 2)"
    late = "Pbind(\\freq, Pseq([\\rest, 523]), \\dur, 1, \\amp, 0.05)"
    pin = pin_of(tmp_path, f"Ppar([{chord}, {late}]) <> (width: 0.02)", 2.5)
    first, second = pin[:RATE], pin[RATE : 2 * RATE]
    for hz in (211, 307, 419):
        assert amplitude(second, hz) == pytest.approx(2 * np.sin(0.02 * np.pi) / np.pi, rel=0.1)
    assert amplitude(first, 523) < 0.002
    assert amplitude(second, 523) == pytest.approx(0.02, rel=0.1)
    assert second.mean() == pytest.approx(0.07, rel=0.03)  # the queue loses no pulse
    assert not pin[int(2.01 * RATE) :].any()


@pytest.mark.parametrize("keys", ["\\freq, 5, \\width, 0.01", "\\drum, \\click"])
def test_notes_and_drums_start_on_their_sample_anywhere_in_a_block(tmp_path, keys):
    step = 4813
    pattern = f"Pbind({keys}, \\dur, Pn({step} / {RATE}, 20), \\legato, 0.5, \\lag, 10.2 / {RATE})"
    edges = rises(pin_of(tmp_path, pattern, 2.1))
    onsets = edges[np.diff(edges, prepend=-step) > step / 2]
    assert list(onsets) == list(10 + step * np.arange(20))


def test_a_notes_length_follows_the_tempo_and_the_strum(tmp_path):
    pattern = "Pbind(\\freq, Pseq([[1000, 700]]), \\stretch, 0.5, \\strum, 0.25, \\width, 0.1)"
    quarters = pin_of(tmp_path, pattern, 1)[:RATE].reshape(4, -1)
    heard = [[amplitude(each, hz) > 0.1 for hz in (1000, 700)] for each in quarters]
    assert heard == [[True, False], [True, True], [False, True], [False, False]]


def test_a_seventeenth_note_takes_the_oldest_voice(tmp_path):
    pitches = [401 + 22 * i for i in range(17)]
    pattern = f"Pbind(\\freq, Pseq({pitches}), \\dur, 0.01, \\sustain, 2, \\width, 0.01)"
    pin = pin_of(tmp_path, pattern, 2)[RATE // 2 : 3 * RATE // 2]
    assert [amplitude(pin, hz) > 0.01 for hz in pitches] == [False] + [True] * 16


@pytest.mark.parametrize("mix, mean", [("queue", 0.4), ("or", 0.2), ("xor", 0), ("pim", 0.1)])
def test_the_mix_is_chosen_by_name(tmp_path, mix, mean):
    pattern = f"Pbind(\\freq, Pseq([[101, 101]]), \\width, 0.2, \\mix, \\{mix})"
    sound = scored(tmp_path, f"{pattern} <> (raw: 0) <> {PLAIN}", 1)[0].astype(float)
    pin = (sound - 0.998 * np.r_[0, sound[:-1]]).cumsum()
    assert pin[:RATE].mean() == pytest.approx(mean, abs=0.005)


def test_each_drum_is_played_by_name_and_a_rest_is_not(tmp_path):
    names = "[\\kick, \\snare, \\hat, \\rest, \\openhat, \\tom, [\\rest, \\click]]"
    pin = pin_of(tmp_path, f"Pbind(\\drum, Pseq({names}), \\dur, 0.25)", 1.75)
    slots = pin[: int(1.75 * RATE)].reshape(7, -1)
    lengths = [1000 * np.flatnonzero(each).max(initial=0) / RATE for each in slots]
    np.testing.assert_allclose(lengths, [45, 60, 12, 0, 90, 70, 1], rtol=0.05, atol=0.3)


def test_drums_that_coincide_are_one_and_amp_0_mutes_them(tmp_path):
    pattern = "Pbind(\\drum, Pseq([\\kick, \\kick ! 3, \\kick]), \\amp, Pseq([0.1, 0.1, 0]))"
    one, three, muted = pin_of(tmp_path, pattern, 3)[: 3 * RATE].reshape(3, -1)
    assert one.any() and np.array_equal(one, three) and not muted.any()


def test_a_rest_in_a_chord_is_silent_and_a_first_note_may_be_early(tmp_path):
    chord = "Pbind(\\freq, Pseq([[211, \\rest]]), \\lag, -0.25, \\width, 0.02)"
    pin = pin_of(tmp_path, f"Ptpar([0.5, {chord}])", 2)
    assert rises(pin)[0] == RATE // 4 and len(rises(pin)) in (211, 212)


def test_a_voice_without_the_event_type_is_silent(tmp_path):
    assert not scored(tmp_path, "Pbind(\\instrument, \\onebitVoice)", 0.5).any()


def test_an_instrument_that_is_no_voice_plays_an_ordinary_note_with_one_warning(tmp_path):
    pattern = "Pbind(\\type, \\onebit, \\instrument, \\onebitLead, \\dur, Pn(0.1, 3))"
    with pytest.raises(RuntimeError, match="onebitLead is not a voice") as caught:
        scored(tmp_path, pattern, 1)
    assert str(caught.value).count("WARNING") == 1
    sound = render("scsynth", tmp_path, "score", 2)[0][0]
    assert np.flatnonzero(sound).max() / RATE == pytest.approx(0.28 + 0.15, abs=0.01)


def test_a_bad_word_is_named_and_the_pattern_plays_on(tmp_path):
    with pytest.raises(RuntimeError, match="WARNING: OneBitPin: bad drum 'cowbell'; use one of"):
        scored(tmp_path, f"Pbind(\\drum, Pseq([\\cowbell, \\kick])) <> {PLAIN}", 2)
    assert render("scsynth", tmp_path, "score", 2)[0][0, RATE:].any()


def test_the_piece_is_one_pin(tmp_path):
    recording = np.sin(np.arange(3 * RATE) / 20) / 2
    soundfile.write(tmp_path / "recording.wav", recording, RATE)
    sclang(tmp_path, f'"{ROOT}/demo/demo.scd".load', str(tmp_path), "1")
    pin = undo_dc_removal(2 * render("scsynth", tmp_path, "demo", 2)[0][0])
    assert pin[: 66 * RATE].reshape(66, -1).std(axis=1).min() > 0.1


@pytest.fixture(scope="module")
def dirt_notes(tmp_path_factory):
    """A second for each instrument, played as SuperDirt does: with a sustain, and no gate."""
    names = [f"onebit{name}" for name in INSTRUMENTS]
    pattern = (
        f"Pbind(\\instrument, Pseq({names}), \\freq, 250, \\speed, 2, \\sustain, 0.5, \\pan, -1,"
        " \\roll, 20, \\sendGate, false)"
    ).replace("'", '"')
    return scored(tmp_path_factory.mktemp("dirt"), pattern, 6)[:, : 6 * RATE].reshape(2, 6, RATE)


@pytest.mark.parametrize("name", INSTRUMENTS)
def test_an_instrument_follows_superdirts_controls(dirt_notes, name):
    left, right = dirt_notes[:, INSTRUMENTS.index(name)]
    assert left[RATE // 4 : RATE // 2].std() > 0.002 and abs(left).max() < 0.25
    assert not left[int(0.51 * RATE) :].any() and abs(right).max() < 1e-6
    if name not in ("Tape", "Drum"):
        assert abs(abs(np.fft.rfft(left)).argmax() - 500) < 10


def test_in_a_pattern_the_gate_ends_an_instruments_note(tmp_path):
    """In a score, the tempo is the length of a beat."""
    pattern = "Pbind(\\instrument, \\onebitBass, \\dur, Pseq([0.25]), \\tempo, 4, \\legato, 1)"
    sound = scored(tmp_path, pattern, 2)[0]
    assert np.flatnonzero(sound).max() / RATE == pytest.approx(1 + 0.08, abs=0.01)
