// Hands out the voices of a pin. Times are in seconds, and notes need not come in order.
OneBitAllocator {
	var starts, ends;

	*new { |voices| ^super.newCopyArgs(-inf ! voices, -inf ! voices) }

	// The voice that has rested longest, so that releases ring on; or else the oldest note's.
	take { |start, end|
		var voice = ends.minIndex;
		if(ends[voice] > start) { voice = starts.minIndex };
		starts[voice] = start;
		ends[voice] = end;
		^voice
	}
}
