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

	// The wave starts just before its steepest rise, which holds a steady one still. Signal's own
	// methods are used where it has them, as they are far faster than a loop.
	show { |samples, sampleRate|
		var start = (samples[21 .. 1044] - samples[20 .. 1043]).maxIndex;
		var centred = samples - (samples.integral / frames);
		var bins = fft(centred * hann, Signal.newClear(frames), cosines);
		var powers = (bins.real.squared + bins.imag.squared) * (4 / frames).squared;
		var perColumn = top.min(sampleRate / 2) / sampleRate * frames / columns;
		var decibels = Signal.newClear(columns), first = 0;
		rate = sampleRate;
		level = ((centred.squared * hann).integral * 2 / frames).sqrt.ampdb.max(-99);
		wave = samples[start .. start + shown - 1];
		if(wave.min(0).peak > 0.25) { low = -1.25 };
		columns.do { |i|
			var next = (i + 1 * perColumn + 0.5).asInteger;
			decibels[i] = powers.copyRange(first, first max: (next - 1)).peak.ampdb / 2;
			first = next
		};
		spectrum = decibels.max(floorDb);
		view.refresh
	}

	prDraw {
		var size = view.bounds.extent, width = size.x / 2 - 50;
		var left = Rect(36, 10, width, size.y - 36), right = left.moveBy(size.x / 2, 0);
		Pen.width = 0; // a hairline, which Qt draws many times faster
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
		values !? { this.prTrace(box, (values.clip(bottom, ceiling) - ceiling) * (box.height / (bottom - ceiling))) }
	}

	prTrace { |box, depths|
		var point = box.left @ (box.top + depths[0]), step = box.width / depths.size;
		Pen.moveTo(point);
		depths.do { |depth| Pen.lineTo(point.set(point.x + step, box.top + depth)) };
		Pen.strokeColor_(Color.black).stroke
	}
}
