"""The two original engines, worked out in Python from their measured behaviour, one write at a
time. test_engines.py holds these to the recordings, and then the command to these."""

ORIGIN = 0x8123


class Archie:
    def __init__(self, song, passes):
        self.memory = bytes(ORIGIN) + song + bytes(0x10000)
        self.phase = dict.fromkeys(["1", "1a", "2", "2a", "3"], 0)
        self.divider = dict(self.phase)
        self.duty = self.sweep = 0
        self.edges, self.t, self.at = [], 90, ORIGIN
        while passes:
            row, entry = self.word(), self.at
            if row == 0:
                passes -= 1
                self.t += 25 + 28
                self.at = self.word()
                continue
            self.t += 66
            self.phase["2a"], self.at = entry, row
            while not self.memory[self.at] & 0x40:
                self.row()
            self.t += 94
            self.at = entry

    def byte(self):
        self.at += 1
        return self.memory[self.at - 1]

    def word(self):
        return self.byte() | self.byte() << 8

    def write(self, wait, level):
        self.t += wait
        if bool(level) != len(self.edges) % 2:
            self.edges.append(self.t)

    def row(self):
        control, length = self.byte(), self.byte()
        self.t += 79 + 32
        for bit, loud, shifted, skipping, loading in [
            (1, "1", "1", 12, 79),
            (4, "2", "2a", 10, 94),
        ]:
            self.t += skipping if control & bit else loading
            if not control & bit:
                self.phase.update({loud: 0, loud + "a": 0, shifted: self.word()})
                self.divider[loud + "a"], self.divider[loud] = self.word(), self.word()
        self.t += 10 if control & 0x80 else 93
        if not control & 0x80:
            self.phase["3"], self.divider["3"] = 0, self.word()
            duty, self.sweep = self.byte(), self.byte()
            self.t += 3 * (duty != 0)
            self.duty = duty or self.duty
        n, volume, pending = self.byte(), self.byte(), 0
        if n:
            self.t += 71 if n % 2 else 65
            pending = self.drum(n, volume, self.word())
        self.t += 30
        for tick in range((length - n // 2 - 1) % 256 + 1):
            if tick:
                self.t += 22
                self.duty += self.sweep != 0
            for _ in range(128 if n % 2 and not tick else 256):
                self.write(21, pending)
                for wait, channel in [(44, "1a"), (26, "1"), (65, "2a"), (19, "2")]:
                    self.phase[channel] += self.divider[channel]
                    self.write(wait, self.phase[channel] & 0x1000)
                self.t += 49
                self.phase["3"] += self.divider["3"]
                pending = (self.phase["3"] >> 8 | (self.phase["3"] >> 8) + self.duty) & 16
            self.t += 18

    def drum(self, n, volume, sample):
        self.t += 115
        on, count, ended = 0, self.memory[sample], False
        for block in range(n):
            for step in range(256 if block else 254):
                extra = 5 if block and not step else 0
                if ended:
                    self.write(112 + extra, 0)
                    continue
                self.write(32 + extra if block or step else 15, on and volume & 0x40)
                if count == 0:
                    self.write(55, 0)
                    ended = True
                    continue
                count -= 1
                self.t += 70 if count else 64
                if count == 0:
                    on, sample = 1 - on, sample + 1
                    count = self.memory[sample]
                self.write(0, on and volume & 0x10)
                self.write(16, on and volume & 0x20)
        self.t += 32 if ended else 63
        if ended:
            self.phase.update({"1a": 0xFE, "1": 0})
        return not ended and (256 - n // 2) & 16


CLICKS = {
    1: [3, 8, 12, 8, 16, 4, 40, 4, 16, 8, 12, 32, 8, 8, 12, 1],
    2: [2, 12, 12, 12, 12, 12, 12, 12, 16, 16, 16, 16, 12, 16, 16, 1],
    3: [1, 4, 8, 4, 8, 4, 4, 4, 8, 4, 8, 8, 4, 4, 4, 1],
    4: [4, 4, 20, 8, 20, 4, 20, 4, 20, 4, 20, 4, 20, 12, 20, 1],
}


def engine_0(rows):
    out, length = [], 5512
    for period, new_length, _, _ in rows:
        length = 100 * new_length or length
        out += [period > 1 and (i + 1 + period - period // 2) // period % 2 for i in range(length)]
    return bytes(255 * level for level in out)


def engine_1(rows):
    out, steps, phases, limits = [], 2756, [0, 0], [32768, 32768]
    for *periods, drum, effect in rows:
        kind, x = divmod(effect, 16)
        if kind in (1, 2):
            limits[kind - 1] = 32768 * x // 15
        steps = 44100 * x // 64 if kind == 15 else steps
        out += [run % 2 for run, length in enumerate(CLICKS.get(drum, [])) for _ in range(length)]
        rates = [period and 65535 // period for period in periods]
        for _ in range(steps):
            phases = [(phase + rate) % 65536 for phase, rate in zip(phases, rates)]
            rates[0] += {3: x, 4: -x}.get(kind, 0)
            out += [phases[voice] > limits[voice] for voice in (0, periods[1] != 0)]
    return bytes(255 * level for level in out)
