// The \onebit event type. Every method runs with the event as the current environment.
OneBitEvent {
	classvar lastWarning;

	*play { |server|
		var pin, settings;
		if(server.serverRunning.not and: { server.isKindOf(ScoreStreamPlayer).not }) {
			^this.prWarn("the server is not running, so notes are dropped")
		};
		if(~instrument == \default) { ~instrument = \onebitVoice };
		if(~drum.isNil and: { this.prHas(\voiceBus) == false } and: { this.prHas(\pinBus) == false }) {
			this.prWarn("% is not a voice of a pin, so it plays as an ordinary note".format(~instrument));
			^~eventTypes[\note].value(server)
		};
		// A new pin is not made late, as another pattern's note may come before this one.
		pin = OneBitPin.prFor(server, { |messages|
			this.prSend(server, ~lag.asArray.minItem.min(0), ~timingOffset.asArray.minItem.min(0), messages)
		}) ?? { ^this.prWarn("there are no buses for another pin; raise numAudioBusChannels") };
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

	// A pattern would repeat it for every note.
	*prWarn { |text|
		if(text != lastWarning) { ("OneBitPin:" + text).warn };
		lastWarning = text
	}

	// Whether the instrument has the control, or nil if its SynthDef is not known here.
	*prHas { |control|
		^(~synthLib ? SynthDescLib.global)[~instrument.asDefName] !? { |desc| desc.controlNames.asArray.includes(control) }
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
		var needsGate = this.prHas(\gate) == true and: { this.prHas(\hold).not };
		~freq = ~detunedFreq.value;
		~amp = ~amp.value;
		~sustain = ~sustain.value;
		notes = ([~freq, ~lag, ~timingOffset, ~sustain] ++ ~getMsgFunc.valueEnvir.valueEnvir).flop
			.reject { |note| note.first.isRest }.collect(_.drop(1));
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
			if(needsGate and: { beats < inf }) {
				this.prSend(server, lag, offset + beats, [[\error, -1], [\n_set, id, \gate, 0], [\error, -2]])
			};
			id
		}
	}

	*prHits { |server, pin|
		[~lag, ~timingOffset, ~drum, ~pitch ? 1, ~amp.value].flop.select { |hit| hit[4] > 0 }.do { |hit|
			this.prNumber(\drum, hit[2], OneBitPin.prDrums) !? { |drum|
				this.prSend(server, hit[0], hit[1],
					pin.prHitMsgs(server.nextNodeID, [drum: drum, pitch: hit[3]]))
			}
		}
	}
}
