OneBitBTcPlay : UGen {
	*ar { |bufnum = 0, rate = 22050, fineness = 16, trigger = 1, alg = 1.0, loop = 0, doneAction = 0,
		mul = 1, add = 0|
		^this.multiNew(\audio, rate, fineness, trigger, OneBitBTc.prAlg(this, alg),
			OneBit.prSwitch(loop), doneAction, bufnum).madd(mul, add)
	}

	// The file is read here, so the server may be on another machine.
	*read { |server, path, sound = 1, action|
		var bytes = this.bytes(path, sound);
		server = server ? Server.default;
		^if(server.isLocal) {
			Buffer.loadCollection(server, bytes, 1, action)
		} {
			Buffer.sendCollection(server, bytes, 1, -1, action)
		}
	}

	*bytes { |path, sound = 1|
		var bytes, bounds, extension = path.splitext[1].asString.toLower;
		var fail = { |cause| Error("OneBitBTcPlay: %: %".format(path, cause)).throw };
		path = File.realpath(path.standardizePath) ? path;
		if(File.type(path) != \regular) { fail.value("no such file") };
		if(File.fileSize(path) == 0) { fail.value("the file is empty") };
		if(#["h", "c", "ino", "hex", "ihex", "wav", "aif", "aiff", "flac", "ogg", "mp3"]
			.includesEqual(extension)) {
			fail.value("it is not BTc bits; use a .btc or .btl file")
		};
		bytes = Int8Array.newClear(File.fileSize(path));
		File.use(path, "rb", _.read(bytes));
		bounds = if(extension == "btl") { this.prBounds(bytes, fail) } { [0, bytes.size] };
		if((1 .. bounds.size - 1).includesEqual(sound).not) {
			fail.value("there is no sound %; it holds %".format(sound, bounds.size - 1))
		};
		^FloatArray.fill(bounds[sound] - bounds[sound - 1], { |i| bytes[bounds[sound - 1] + i] & 255 })
	}

	// Where each sound of a library starts, and where the last ends.
	*prBounds { |bytes, fail|
		var bounds = [1024];
		if(bytes.size < 1024) { fail.value("cut off: a library starts with a table of 1024 bytes") };
		256.do { |i|
			var blocks = (1..3).inject(0, { |sum, k| sum << 8 | (bytes[4 * i + k] & 255) });
			var end = 32 * blocks + 1024;
			if(bytes[4 * i] != 0 or: { blocks > 0 and: { bounds.size <= i or: { end < bounds.last } } }) {
				fail.value("inconsistent library, at sound %".format(i + 1))
			};
			if(end > bytes.size) { fail.value("cut off, in sound %".format(i + 1)) };
			if(blocks > 0) { bounds = bounds.add(end) }
		};
		if(bounds.size == 1) { fail.value("the library holds no sounds") };
		^bounds
	}

	checkInputs { ^OneBit.prCheckInputs(this) }

	argNameForInputAt { |i| ^#[\rate, \fineness, \trigger, \alg, \loop, \doneAction, \bufnum][i] }

	canFreeSynth { ^inputs[5].isNumber.not or: { inputs[5] > 1 } }
}
