// The demo, as a score for scsynth to render offline. The argument is a folder that holds
// recording.wav; this writes demo.osc there.
var folder = thisProcess.argv[0];
var chords = [[57, 60, 64], [53, 57, 60], [55, 60, 64], [55, 59, 62]].midicps;
var chord = { chords.flop.collect { |voice| Duty.kr(1, 0, Dseq(voice, inf)) } };
var recording = { |rate| OneBitBTc.ar(PlayBuf.ar(1, 0), rate, 8, 1.6) };
var sweep = { |raw| OneBitPulse.ar(XLine.ar(220, 7040, 2), 0.25, raw: raw) };

// Each part is its length in seconds, its level and its sound.
var parts = [
	[4, 0.3, {
		var note = Select.kr(Duty.kr(1/8, 0, Dseq([0, 1, 2], inf)), chord.value);
		OneBitPulse.ar(2 * note, SinOsc.ar(0.4, pi/2, 0.35, 0.5))
	}],
	[2, 0.25, { sweep.value(1) }],
	[2, 0.25, { sweep.value(0) }],
	[4, 0.5, { OneBitPPM.ar(chord.value, LFSaw.ar(4, 1).range(0.06, 0)) }],
	[4, 0.5, { OneBitPIM.ar(chord.value, 0.5, Line.ar(10, 179, 3.5).squared) }],
	[4, 0.2, {
		var root = chord.value[0];
		OneBitLogic.ar(SinOsc.ar(root, 0, 0.9), SinOsc.ar(root * 2.003, 0, 0.45), \xor)
	}],
	[3, 0.6, { recording.value(22050) }],
	[3, 0.6, { recording.value(44100) }]
];

var time = 0;
var score = Score([[0, [\cmd, \onebitInfo], [\b_allocRead, 0, folder +/+ "recording.wav"]]]);
parts.do { |part, i|
	var seconds, level, sound, def;
	#seconds, level, sound = part;
	def = SynthDef("part" ++ i, {
		var fade = Env.linen(0.02, seconds - 0.04, 0.02, level).ar(Done.freeSelf);
		Out.ar(0, LeakDC.ar(sound.value, 0.999) * fade)
	});
	score.add([time, [\d_recv, def.asBytes], [\s_new, def.name, 1000 + i]]);
	time = time + seconds;
};
score.add([time, [\c_set, 0, 0]]);
score.writeOSCFile(folder +/+ "demo.osc");
