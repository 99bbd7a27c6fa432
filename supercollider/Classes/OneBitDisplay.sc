// Draws a stretch of sound as a wave, with its level less DC, and as a spectrum in which a sine of
// amplitude 1 reads 0 dB.
OneBitDisplay {
	const <frames = 4096, shown = 400, columns = 360, floorDb = -80;
	var top, <view, <wave, <spectrum, level, low = -0.25, rate = 48000, hann, cosines;

	*new { |top| ^super.new.prInit(top) }

	prInit { |argTop|
		top = argTop;
		hann = Signal.hanningWindow(frames);
		cosines = Signal.fftCosTable(frames);
		view = UserView().background_(Color.white).minSize_(600 @ 220).drawFunc_ { this.prDraw }
	}

	// The wave starts just before its steepest rise, which holds a steady one still.
	show { |samples, sampleRate|
		var start = (samples[21 .. 1044] - samples[20 .. 1043]).maxIndex;
		var centred = samples - (samples.as(Array).mean);
		var bins = fft(centred * hann, Signal.newClear(frames), cosines);
		var levels = bins.real.hypot(bins.imag) * (4 / frames);
		var perColumn = top.min(sampleRate / 2) / sampleRate * frames / columns;
		rate = sampleRate;
		level = ((centred.squared * hann).as(Array).sum * 2 / frames).sqrt.ampdb.max(-99);
		wave = samples[start .. start + shown - 1];
		if(wave.minItem < -0.4) { low = -1.25 };
		spectrum = Array.fill(columns, { |i|
			var first = (i * perColumn).round.asInteger;
			levels[first .. ((i + 1 * perColumn).round.asInteger - 1).max(first)].maxItem.ampdb.max(floorDb)
		});
		view.refresh
	}

	prDraw {
		var size = view.bounds.extent, width = size.x / 2 - 50;
		var left = Rect(36, 10, width, size.y - 36), right = left.moveBy(size.x / 2, 0);
		this.prGraph(left, wave, low, 1.25, [-1, 0, 1], shown / rate * 1000, 2, "ms");
		level !? { Pen.stringRightJustIn("% dB".format(level.round(0.1)), left.copy.height_(14), nil, Color.black) };
		this.prGraph(right, spectrum, floorDb, 0, (0, -20 .. floorDb), top.min(rate / 2) / 1000,
			if(top > 8000) { 4 } { 1 }, "kHz")
	}

	prGraph { |box, values, bottom, ceiling, marks, span, step, unit|
		var yOf = _.linlin(bottom, ceiling, box.bottom, box.top), font = Font.sansSerif(11);
		var grid = { |from, to, label, at| Pen.line(from, to); Pen.stringAtPoint(label, at, font, Color.black) };
		marks.select(_ >= bottom).do { |mark|
			var y = yOf.(mark);
			grid.(box.left @ y, box.right @ y, mark.asString, (box.left - 26) @ (y - 8))
		};
		(0, step .. (span * 0.95).asInteger).do { |mark|
			var x = box.left + (mark / span * box.width);
			grid.(x @ box.top, x @ box.bottom, if(mark == 0) { "0" + unit } { mark.asString }, (x - 3) @ (box.bottom + 3))
		};
		Pen.strokeColor_(Color.gray(0.85)).stroke;
		values.do { |value, i|
			Pen.perform(if(i == 0) { \moveTo } { \lineTo }, (box.left + (i / values.size * box.width)) @ yOf.(value))
		};
		Pen.strokeColor_(Color.black).stroke
	}
}
