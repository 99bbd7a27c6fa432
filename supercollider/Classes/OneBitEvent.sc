// The \onebit event type. Every method runs with the event as the current environment.
OneBitEvent {
	*play { |server|
		var pin, settings;
		if(server.serverRunning.not and: { server.isKindOf(ScoreStreamPlayer).not }) { ^this };
		// A new pin is made with no lag, as another pattern's note may come before this one.
		pin = OneBitPin.prFor(server, { |messages| this.prSend(server, 0, 0, messages) });
		settings = [
			mix: this.prNumber(\mix, ~mix, OneBitPin.prMixes),
			speaker: this.prNumber(\speaker, ~speaker, OneBitPin.prSpeakers),
			level: ~level,
			raw: OneBit.prSwitch(~raw)
		].clump(2).reject { |pair| pair[1].isNil }.flatten;
		if(settings.notEmpty) {
			this.prSend(server, ~lag.asArray.first, ~timingOffset.asArray.first, [pin.prSetMsg(settings)])
		};
		if(~drum.isNil) { this.prNotes(server, pin) } { this.prHits(server, pin) }
	}

	*prSend { |server, lag, offset, messages|
		~schedBundleArray.value(lag, offset, server, messages.collect(_.asOSCArgArray), ~latency)
	}

	// A bad word is only a warning, so that the pattern plays on. Every Symbol answers isRest.
	*prNumber { |key, word, words|
		if(word.isNil or: { (drum: word).isRest }) { ^nil };
		if(word.isNumber) { ^word.asInteger % words.size };
		^words.indexOf(word.asSymbol) ?? {
			"OneBitPin: bad % %; use one of: %".format(key, word.asCompileString, words.join(" ")).warn;
			nil
		}
	}

	// In a score, `tempo` is the length of a beat.
	*prSecondsPerBeat {
		var clock = thisThread.clock;
		^if(clock.isKindOf(ScoreStreamPlayer)) { clock.tempo } { clock.beats2secs(1) - clock.beats2secs(0) }
	}

	*prNotes { |server, pin|
		var instrument, notes, beat = this.prSecondsPerBeat, strum = ~strum;
		if(~instrument == \default) { ~instrument = \onebitVoice };
		~freq = ~detunedFreq.value;
		~amp = ~amp.value;
		~sustain = ~sustain.value;
		notes = ([~lag, ~timingOffset, ~sustain] ++ ~getMsgFunc.valueEnvir.valueEnvir).flop;
		instrument = ~synthDefName.valueEnvir;
		if(strum < 0) { notes = notes.reverse };
		~isPlaying = true;
		~id = notes.collect { |note, i|
			var id = server.nextNodeID, delay = i * strum.abs, lag, offset, beats, pairs;
			#lag, offset, beats ... pairs = note;
			offset = offset + delay;
			if(~strumEndsTogether) { beats = beats - delay };
			this.prSend(server, lag, offset, pin.prNoteMsgs(id, instrument, pairs,
				thisThread.seconds + lag + (offset * beat), beats * beat));
			id
		}
	}

	*prHits { |server, pin|
		[~lag, ~timingOffset, ~drum, ~pitch ? 1].flop.do { |hit|
			this.prNumber(\drum, hit[2], OneBitPin.prDrums) !? { |drum|
				this.prSend(server, hit[0], hit[1],
					pin.prHitMsgs(server.nextNodeID, [drum: drum, pitch: hit[3]]))
			}
		}
	}
}
