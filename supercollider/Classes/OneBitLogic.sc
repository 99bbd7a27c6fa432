OneBitLogic : PureUGen {
	*ar { |a = 0, b = 0, op = \xor, bits = 24, unfold = 0, quality = 1, raw = 0, mul = 1, add = 0|
		^this.prNew(\audio, [a, b], op, bits, unfold, quality, raw).madd(mul, add)
	}

	*kr { |a = 0, b = 0, op = \xor, bits = 24, unfold = 0, quality = 1, raw = 1, mul = 1, add = 0|
		^this.prNew(\control, [a, b], op, bits, unfold, quality, 1).madd(mul, add)
	}

	*prNew { |calcRate, inputs, op, bits, unfold, quality, raw|
		op = OneBit.prChoose(this, \op, op,
			#[\xor, 6, \or, 14, \and, 8, \xnor, 9, \nor, 1, \nand, 7], (0..15));
		^this.multiNewList([calcRate] ++ inputs
			++ [op, bits, OneBit.prSwitch(unfold), quality, OneBit.prSwitch(raw)])
	}
}
