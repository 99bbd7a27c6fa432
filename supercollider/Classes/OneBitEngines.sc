// The beeper engines: Archie played live, and songs.

OneBitArchie : OneBitUGen {
	*ar { |f1 = 0, f1a = 0, phase1 = 0, f2 = 0, f2a = 0, phase2 = 0, f3 = 0, duty = 0.5, sweep = 0,
		raw = 0, mul = 1, add = 0|
		^this.multiNew(\audio, f1, f1a, phase1, f2, f2a, phase2, f3, duty, OneBit.prSwitch(sweep),
			OneBit.prSwitch(raw)).madd(mul, add)
	}

	// The step between the pitches that the engine can play, in Hz.
	*step { ^15625 / 8192 }

	signalRange { ^\unipolar }
}

OneBitSong : MultiOutUGen {
	const maxInlineText = 8192, maxMessageText = 60000;

	*ar { |bufnum = 0, speed = 1, trigger = 1, loop = 0, raw = 0, concert = 0, engine = 1,
		doneAction = 0, mul = 1, add = 0|
		var pairs = this.both(bufnum, speed, trigger, loop, raw, concert, engine, doneAction);
		^OneBit.prOutput(pairs, 0).madd(mul, add)
	}

	*both { |bufnum = 0, speed = 1, trigger = 1, loop = 0, raw = 0, concert = 0, engine = 1,
		doneAction = 0, mul = 1, add = 0|
		var typed = bufnum.isString or: { bufnum.isArray and: { bufnum.every(_.isString) } };
		var source = if(typed) { [-1] ++ (this.prText(bufnum, maxInlineText).ascii & 255) } { [bufnum] };
		^this.multiNewList([\audio, speed, trigger, OneBit.prSwitch(loop), OneBit.prSwitch(raw),
			OneBit.prSwitch(concert), engine, doneAction] ++ source).madd(mul, add)
	}

	*read { |server, path, action, engine|
		var message = this.openMsg(0, path, engine), buffer;
		server = server ? Server.default;
		this.prCheckFile(server, path);
		buffer = Buffer(server);
		^this.prSend(buffer, message.put(1, buffer.bufnum), action)
	}

	*open { |buffer, path, action, engine|
		this.prCheckFile(buffer.server, path);
		^this.prSend(buffer, this.openMsg(buffer, path, engine), action)
	}

	*write { |buffer, rows, action, engine = 1|
		^this.prSend(buffer, this.writeMsg(buffer, rows, engine), action)
	}

	*openMsg { |buffer, path, engine|
		^[\b_gen, buffer.asUGenInput, \onebitSong, path.standardizePath, (engine ? -1).asInteger]
	}

	*writeMsg { |buffer, rows, engine = 1|
		^[\b_gen, buffer.asUGenInput, \onebitRows, this.prText(rows, maxMessageText), engine.asInteger]
	}

	*prText { |rows, most|
		if(rows.isString.not) { rows = rows.join("\n") };
		if(rows.size.inclusivelyBetween(1, most).not) {
			Error("OneBitSong: the rows have % characters; use 1 to %, or a file".format(rows.size, most))
				.throw
		};
		^rows
	}

	*prCheckFile { |server, path|
		if(server.isLocal and: { File.exists(path.standardizePath).not }) {
			Error("OneBitSong: %: no such file".format(path)).throw
		}
	}

	// The server reads the song, so only it knows the Buffer's new size.
	*prSend { |buffer, message, action|
		buffer.server.listSendMsg(message);
		if(buffer.server.serverRunning) { fork { buffer.server.sync; buffer.updateInfo(action) } };
		^buffer
	}

	// The path of one of the songs that come with onebit.
	*example { |name|
		^this.filenameSymbol.asString.dirname.dirname +/+ "songs" +/+ name
	}

	checkInputs { ^OneBit.prCheckInputs(this) }

	argNameForInputAt { |i|
		^#[\speed, \trigger, \loop, \raw, \concert, \engine, \doneAction, \bufnum][i]
	}

	canFreeSynth { ^inputs[6].isNumber.not or: { inputs[6] > 1 } }

	init { |... theInputs|
		inputs = theInputs;
		channels = [OneBitPinOutput(rate, this, 0), OutputProxy(rate, this, 1)];
		^channels
	}
}
