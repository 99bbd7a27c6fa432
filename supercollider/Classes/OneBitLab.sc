// The window of a lesson: a sound, its controls, a scope and a spectrum. One is open at a time.
OneBitLab {
	classvar <current;
	var <window, <display, server, settings, synth, buffer, listener, stopper;

	*new { |title, controls, sound, top = 6000, server|
		current !? (_.close);
		^current = super.new.prInit(title, controls, sound, top, server ? Server.default)
	}

	set { |name, value|
		var setting = settings[name] ?? { Error("OneBitLab: there is no control %".format(name)).throw };
		defer { setting[\move].value(value) }
	}

	specs { ^settings.collect(_[\spec]) }

	close {
		if(current !== this) { ^this };
		current = nil;
		CmdPeriod.remove(stopper);
		ServerQuit.remove(stopper, server);
		listener.free;
		if(server.serverRunning and: { synth.notNil }) {
			server.sendBundle(nil, [\error, -1], synth.freeMsg, buffer.freeMsg)
		};
		defer { if(window.isClosed.not) { window.close } }
	}

	prInit { |title, controls, sound, top, argServer|
		var rows, def;
		server = argServer;
		settings = IdentityDictionary.new;
		rows = (controls ++ [volume: [0, 0.5, \amp, 0, 0.1]]).clump(2).collect { |pair| this.prRow(*pair) };
		def = this.prSynthDef(controls[0, 2 ..], sound);
		display = OneBitDisplay(top);
		window = Window(title, Rect(80, 80, 820, 280 + (32 * rows.size))).onClose_ { this.close };
		window.layout = VLayout([display.view, stretch: 1], GridLayout.rows(*rows)
			.setColumnStretch(1, 1).setMinColumnWidth(2, 90));
		window.front;
		stopper = { this.close };
		CmdPeriod.add(stopper);
		ServerQuit.add(stopper, server);
		server.waitForBoot { def.send(server); server.sync; if(current === this) { this.prStart } }
	}

	// A list of words makes a menu, whose value counts from 0. Anything else is a ControlSpec.
	prRow { |name, range|
		var isMenu = range.isArray and: { range.every { |each| each.isNumber.not } };
		var spec = if(isMenu) { ControlSpec(0, range.size - 1, \lin, 1) } {
			range.asSpec ?? { Error("OneBitLab: the control % has no range".format(name)).throw }
		};
		var view = if(isMenu) { PopUpMenu().items_(range) } { Slider().orientation_(\horizontal) };
		var readout = StaticText(), setting = (spec: spec);
		setting[\move] = { |value|
			setting[\now] = value = spec.constrain(value);
			view.value = if(isMenu) { value } { spec.unmap(value) };
			readout.string = if(isMenu) { "" } { this.prWritten(value) + spec.units };
			synth !? { synth.set(name, value) }
		};
		view.action = { setting[\move].value(if(isMenu) { view.value } { spec.map(view.value) }) };
		setting[\move].value(spec.default);
		settings[name] = setting;
		^[StaticText().string_(name), view, readout]
	}

	prWritten { |value|
		^if(value.abs >= 1000) { value.round.asInteger.asString } { value.asFloat.asStringPrec(4) }
	}

	prSynthDef { |names, sound|
		^SynthDef(\onebitLab, { |labBuffer, t_labTake|
			var signal = sound.valueArray(names.collect(NamedControl.kr(_, 0))).asArray.first;
			RecordBuf.ar(signal, labBuffer, loop: 0, trigger: t_labTake);
			Out.ar(0, LeakDC.ar(signal, 0.998).clip2(2) * NamedControl.kr(\volume, 0, 0.05) ! 2)
		})
	}

	// Each picture is fetched in parts that fit a packet, and then the next is recorded.
	prStart {
		var part = 1024, samples = Signal.newClear(OneBitDisplay.frames);
		var firsts = (0, part .. samples.size - 1);
		buffer = Buffer.alloc(server, samples.size);
		listener = OSCFunc({ |message|
			samples.putEach(Array.series(part, message[2]), message.drop(4));
			if(message[2] == firsts.last) {
				var whole = samples.copy;
				defer { if(current === this) { display.show(whole, server.sampleRate ? 48000) } }
			}
		}, '/b_setn', server.addr, argTemplate: [buffer.bufnum]);
		server.sync;
		if(current !== this) { ^buffer.free };
		synth = Synth(\onebitLab, settings.collect(_[\now]).asPairs ++ [\labBuffer, buffer], server);
		while { 0.25.wait; current === this } {
			server.sendBundle(nil, *firsts.collect(buffer.getnMsg(_, part)).add(synth.setMsg(\t_labTake, 1)))
		}
	}
}
