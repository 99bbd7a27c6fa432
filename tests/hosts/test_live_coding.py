"""Patterns on a live server, through all that a live coder does to one."""

import json
import re

import pytest

from live import perform

# Each mishap is followed by a census of the server, with a pattern playing.
SET = """
var tune = { |note| Pbind(\\type, \\onebit, \\midinote, note + [0, 7], \\dur, 0.1, \\legato, 2) };
var play = { Pdef(\\tune, tune.(60)).play(quant: 0) };
var synths = { |name|
    var done = Condition.new, count;
    OSCFunc({ |tree| count = tree.count(_ == name); done.unhang }, '/g_queryTree.reply').oneShot;
    s.sendMsg('/g_queryTree', 0, 0); done.hang; count
};
var census = { |name|
    ("FACTS" + name + (~listen.(0.5) ++ synths.(\\onebitPin))).postln
};
var stop = { CmdPeriod.run; 0.5.wait };
var booted = Condition.new;

play.(); census.("start");
5.do { |i| Pdef(\\tune, tune.(50 + i)).play(quant: 0); 0.1.wait }; 1.wait; census.("again");
stop.(); ("SILENCE" + ~listen.(0.2, 0) + synths.(\\onebitPin)).postln;
play.(); census.("period");
CmdPeriod.run; play.(); 1.wait; census.("period_and_play_at_once");
s.freeAll; 1.5.wait; census.("free_all");
s.defaultGroup.freeAll; 1.wait; census.("group_freed");
"REBOOT".postln;
s.quit { s.waitForBoot { booted.unhang } }; booted.hang; 1.wait; census.("reboot");
stop.();
Ndef(\\tune, tune.(60)).play; 1.5.wait; census.("ndef");
Ndef(\\tune, tune.(62)); 1.5.wait; census.("ndef_again");
Ndef.clear; stop.();
Ndef(\\kit, \\onebitBass).play; 0.5.wait;
3.do { Ndef(\\kit, \\onebitPad); 0.1.wait; Ndef(\\kit, \\onebitLead); 0.1.wait }; 2.wait;
("KIT" + [\\onebitBass, \\onebitPad, \\onebitLead].collect(synths)).postln;
Ndef.clear; stop.();
SynthDef(\\gated, { |freq, gate = 1|
    OneBitPin.voice(freq, Env.asr(0, 0.1, 0.01).kr(2, gate)) }).add;
s.sync; (type: \\onebit, instrument: \\gated, sustain: 0.3).play;
("GATED" + (~listen.(1)[0] > 0.1) + synths.(\\gated)).postln; stop.();
100.do { (type: \\onebit, sustain: 0.01).play; CmdPeriod.run; 0.01.wait };
1.wait; play.(); census.("a_hundred_pins");
"""
MISHAPS = re.findall(r'census\.\("(\w+)"\)', SET)


@pytest.fixture(scope="module")
def posted(tmp_path_factory):
    return perform(tmp_path_factory.mktemp("set"), SET)


@pytest.mark.parametrize("mishap", MISHAPS)
def test_the_pattern_plays_on_through_one_pin(posted, mishap):
    peak, heard, bad, pins = json.loads(re.search(f"FACTS {mishap} (.*)", posted)[1])
    assert heard > 0.05 and peak < 0.22 and bad == 0  # two pins that add would reach 0.3
    assert pins == 1


def test_cmd_period_leaves_silence_and_no_pin(posted):
    assert "SILENCE [ 0.0, 0.0, 0.0 ] 0\n" in posted


def test_an_ndef_frees_the_instruments_that_it_replaces(posted):
    assert "KIT [ 0, 0, 1 ]" in posted


def test_a_voice_with_an_ordinary_gate_is_released(posted):
    assert "GATED true 0\n" in posted


def test_nothing_goes_wrong_in_the_language(posted):
    said = re.findall("(?:ERROR|WARNING): (.*)", posted)
    assert said == ["OneBitPin: the server is not running, so notes are dropped"]  # in the reboot
