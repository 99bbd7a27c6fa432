// What comes before a pin, and after it: the width envelope and the speaker.

// Not a PureUGen: its doneAction counts even if nothing reads its output.
OneBitEnv : UGen {
	*ar { |gate = 0, attack = 0.01, decay = 0.3, sustain = 0.5, release = 1, peak = 0.0625,
		curve = \even, doneAction = 0, mul = 1, add = 0|
		^this.multiNew(\audio, gate, attack, decay, sustain, release, peak, this.prCurve(curve),
			doneAction).madd(mul, add)
	}

	*kr { |gate = 0, attack = 0.01, decay = 0.3, sustain = 0.5, release = 1, peak = 0.0625,
		curve = \even, doneAction = 0, mul = 1, add = 0|
		^this.multiNew(\control, gate, attack, decay, sustain, release, peak, this.prCurve(curve),
			doneAction).madd(mul, add)
	}

	*prCurve { |curve|
		^OneBit.prChoose(this, \curve, curve, #[\linear, 0, \even, 1], [curve].flat.select(_.isNumber))
	}

	checkInputs { ^OneBit.prCheckInputs(this) }

	// Tells patterns and Ndef that a synth with this in it can free itself.
	canFreeSynth { ^inputs.last.isNumber.not or: { inputs.last > 1 } }

	signalRange { ^\unipolar }
}

OneBitBeeper : OneBitUGen {
	*ar { |in = 0, low = -1, high = -1, ring = -1, preset = \computer, mul = 1, add = 0|
		preset = OneBit.prChoose(this, \preset, preset,
			#[\piezo, 0, \toy, 1, \handheld, 2, \computer, 3, \television, 4], (0..4));
		^this.multiNew(\audio, in, low, high, ring, preset).madd(mul, add)
	}
}
