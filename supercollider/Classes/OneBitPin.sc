// The pin that \onebit events share. A note's synth makes no sound: it writes a pitch and a width
// to its own pair of buses, and one synth at the tail of the group turns all of those into a pin.
OneBitPin {
	const <voices = 16;
	// Channels of the pin's bus: the voices' pairs, a trigger for each drum, a sound and its gate.
	const firstDrum = 32, firstSound = 38, channels = 40;
	// A hit is this plus its pitch. Hits on one sample add, and can then be counted and averaged.
	const hitStep = 1024;

	classvar all;
	var key, server, bus, group, synth, voiceGroups, allocator, watchers;

	*initClass {
		[Event, CmdPeriod, ServerBoot, ServerQuit].do(Class.initClassTree(_));
		all = Dictionary.new;
		Event.addEventType(\onebit, { |server| OneBitEvent.play(server) });
		CmdPeriod.add { this.freeAll };
		// The nodes and the bus numbers go with the server, so there is nothing to free.
		[ServerBoot, ServerQuit].do(_.add { |server|
			all.values.select { |pin| pin.prServer === server }.do(_.prForget)
		})
	}

	*freeAll { all.values.do(_.prFree) }

	*gate {
		^(Sweep.ar < NamedControl.ir(\hold, 1).max(0.001)) * (NamedControl.kr(\gate, 1) > 0)
	}

	*voice { |freq, width|
		^this.prWrite(NamedControl.ir(\voiceBus, 0), 0, [freq, width])
	}

	*takeOver { |sound|
		^this.prWrite(NamedControl.ir(\pinBus, 0), firstSound, [sound, 1])
	}

	// OffsetOut starts on the very sample of the bundle's time. A voice that is played without the
	// event type is given no bus, and must not send its Hz to the speakers.
	*prWrite { |bus, channel, signals|
		if(signals.any(_.isArray)) { Error("OneBitPin: a voice has one channel; put a chord in the pattern").throw };
		^OffsetOut.ar(bus + channel,
			signals.collect { |each| if(each.rate == \audio) { each } { K2A.ar(each) } } * (bus > 0))
	}

	// A later drum interrupts an earlier one, and the numbers are those of OneBitDrum.
	*prDrums { ^#[\kick, \snare, \hat, \openhat, \tom, \click] }

	*prMixes { ^#[\queue, \or, \xor, \pim] }

	*prSpeakers { ^#[\none, \piezo, \toy, \handheld, \computer, \television] }

	*prSynthDefs {
		^[
			SynthDef(\onebitPin, { |out = 0, pinBus = 0, mix = 0, level = 0.15, speaker = 0, raw = 0|
				var in = In.ar(pinBus, channels), pin;
				pin = this.prMix(in.keep(firstDrum).clump(2).flop, mix, raw);
				pin = this.prInterrupt(pin, in[firstSound], in[firstSound + 1] > 0, raw);
				#[2, 3, 5, 4, 1, 0].do { |drum|
					var hits = in[firstDrum + drum], held = Latch.ar(hits, hits);
					pin = OneBitDrum.ar(pin, hits, held % hitStep / (held / hitStep).floor.max(1), drum, raw)
				};
				pin = Select.ar(speaker > 0, [LeakDC.ar(pin, 0.998), OneBitBeeper.ar(pin, preset: speaker - 1)]);
				Out.ar(out, pin * level ! 2)
			}),
			SynthDef(\onebitHit, { |pinBus = 0, drum = 0, pitch = 1|
				this.prWrite(pinBus, firstDrum + drum, [Impulse.ar(0) * (hitStep + pitch.clip(0, 16))]);
				Line.kr(0, 0, 4 * ControlDur.ir, doneAction: Done.freeSelf)
			}),
			SynthDef(\onebitVoice, { |freq = 440, amp = 0.1, width = 0.05, attack = 0, decay = 1,
				sustainLevel = 0.4, release = 0.2, slide = 0, slideTime = 0.08, vibrato = 0,
				vibratoRate = 6, arp1 = 0, arp2 = 0, arpRate = 30|
				var semitones = Line.ar(slide, 0, slideTime) + SinOsc.ar(vibratoRate, 0, vibrato)
					+ Select.kr((Sweep.kr * arpRate).floor % 3, [0, arp1, arp2]);
				this.voice(freq * semitones.midiratio, OneBitEnv.ar(this.gate, attack, decay,
					sustainLevel, release, width * amp / 0.1, doneAction: Done.freeSelf))
			})
		]
	}

	// Interleaving gives each voice a sixteenth of the time, so its widths are made four times wider.
	*prMix { |pairs, mix, raw|
		var interleaved = mix >= 3;
		^Select.ar(interleaved, [
			OneBitPPM.ar(pairs[0], pairs[1], Select.kr(mix, [3, 0, 1]), raw: raw, restart: 1),
			OneBitPIM.ar(pairs[0], 4 * pairs[1], 32000 * interleaved, raw: raw, restart: 1)
		])
	}

	*prInterrupt { |pin, sound, gate, raw|
		^Select.ar(gate, [pin, OneBitPWM.ar(sound, 32000 * gate, raw: raw)])
	}

	// The pin of the current event. If it is new, `send` is given the messages that make it.
	// It is nil if the server has no buses left.
	*prFor { |server, send|
		var key = [server, ~pin ? \default, ~out.value.asControlInput, ~group.value.asControlInput];
		^all[key] ?? { super.newCopyArgs(key, server).prStart(key[2], key[3], send) }
	}

	prServer { ^server }

	prStart { |out, target, send|
		bus = Bus.audio(server, channels) ?? { ^nil };
		#group, synth ... voiceGroups = { server.nextNodeID } ! (voices + 2);
		allocator = OneBitAllocator(voices);
		all[key] = this;
		if(server.serverRunning and: { server.notified }) { this.prWatch };
		send.value([[\g_new, group, 0, target]]
			++ voiceGroups.collect { |id| [\g_new, id, 0, group] }
			++ [[\s_new, \onebitPin, synth, 1, group, \out, out, \pinBus, bus.index]])
	}

	// The synth may be freed by anyone, or never start: freeAll drops bundles that are on their way.
	// Either way the next note makes another pin.
	prWatch {
		var started = false;
		watchers = [
			OSCFunc({ started = true }, '/n_go', server.addr, argTemplate: [synth]),
			OSCFunc({ this.prFree }, '/n_end', server.addr, argTemplate: [synth])
		];
		SystemClock.sched((~latency ? server.latency ? 0) + 0.5, { if(started.not) { this.prFree }; nil })
	}

	// The group is freed after any note that is already on its way to it.
	prFree {
		if(all[key] !== this) { ^this };
		this.prForget;
		bus.free;
		if(server.serverRunning) {
			server.sendBundle(server.latency, [\error, -1], [\n_free, group], [\error, -2])
		}
	}

	prForget {
		all.removeAt(key);
		watchers.do(_.free)
	}

	prSetMsg { |pairs| ^[\n_set, synth] ++ pairs }

	prHitMsgs { |id, pairs| ^[[\s_new, \onebitHit, id, 0, group, \pinBus, bus.index] ++ pairs] }

	// Each voice has a group, so that its last note can be stopped whether or not it has ended.
	prNoteMsgs { |id, instrument, pairs, start, seconds|
		var voice = allocator.take(start, start + seconds);
		^[
			[\g_freeAll, voiceGroups[voice]],
			[\s_new, instrument, id, 0, voiceGroups[voice]] ++ pairs
				++ [\hold, seconds, \pinBus, bus.index, \voiceBus, bus.index + (2 * voice)]
		]
	}
}
