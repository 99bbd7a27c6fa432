"""CPU time of onebit's objects in the real hosts, as ratios to built-in ones in the same run.

Each case is 200 instances rendered offline, with pitches spread evenly in octaves from 110 to
1760 Hz. The time of an empty run is taken off, and the best of several rounds counts.
"""

import resource
import sys
import tempfile
from collections.abc import Callable
from dataclasses import dataclass, replace
from pathlib import Path

import supercollider
from project import RATE, run
from puredata import Patch

INSTANCES = 200
ROUNDS = 7
PITCHES = [110 * 16 ** (i / (INSTANCES - 1)) for i in range(INSTANCES)]
CYCLONE = "/usr/lib/pd/extra/cyclone"


@dataclass
class Case:
    label: str
    code: str  # the pitch is {f} in Pd and f in SuperCollider; a|b|box feeds box's inlets
    seconds: float = 20
    sines: tuple[int, ...] = ()  # Pd inlets fed by sines that all instances share
    voices: int = 0  # Pd voices to give pitches to
    grows: bool = False  # it is also run at ten times the pitch, and the instances
    pitch: int = 1
    copies: int = 1


PD_CASES = [
    Case("phasor~", "phasor~ {f}", grows=True),
    Case("sig~", "sig~ {f}", 100),
    Case("osc~", "osc~ {f}"),
    Case("phasor~ with expr~", "phasor~ {f}|expr~ $v1 < 0.5", 10),
    Case("pulse~", "onebit/pulse~ {f}", grows=True),
    Case("pulse~ raw", "onebit/pulse~ -raw 1 {f}"),
    Case("pulse~, width moving", "onebit/pulse~ {f}", 10, sines=(1,), grows=True),
    Case("pulse~, clock 3.5 MHz", "onebit/pulse~ -clock 3.5e+06 {f}", 10),
    Case("ppm~, 3 voices", "onebit/ppm~ 3", 10, voices=3),
    Case("ppm~, 8 voices", "onebit/ppm~ 8", 4, voices=8, grows=True),
    Case("ppm~, 30 voices", "onebit/ppm~ 30", 2, voices=30),
    Case("ppm~, 32 voices", "onebit/ppm~ 32", 2, voices=32),
    Case("pim~, 4 voices", "onebit/pim~ 4", 2, voices=4, grows=True),
    Case("cyclone's bitxor~", "bitxor~", sines=(0, 1)),
    Case("bitlogic~ raw", "onebit/bitlogic~ -raw 1", 40, sines=(0, 1)),
    Case("bitlogic~ quality 1", "onebit/bitlogic~", 2, sines=(0, 1), grows=True),
    Case("bitlogic~ quality 2", "onebit/bitlogic~ -quality 2", 1, sines=(0, 1)),
    Case("bitlogic~ quality 3", "onebit/bitlogic~ -quality 3", 1, sines=(0, 1)),
    Case("bitlogic~ with two osc~", "osc~ {f}|osc~ 440|onebit/bitlogic~", 2),
    Case("logicosc~", "onebit/logicosc~ {f}", 2),
    Case("btc~", "onebit/btc~", 8, sines=(0,), grows=True),
    Case("btc~ alg 1.6", "onebit/btc~ -alg 1.6", 8, sines=(0,)),
    Case("btc~ search", "onebit/btc~ search", 0.2, sines=(0,)),
    Case("btc~ at 22050 bit/s", "onebit/btc~ 22050", 1, sines=(0,)),
]

SIX_NOTES = '"; 2\nC-2 C-4 E-4 G-4 B-4 D-5"'
SC_CASES = [
    Case("Pulse", "Pulse.ar(f)", 10, grows=True),
    Case("LFPulse", "LFPulse.ar(f)"),
    Case("PulseDPW", "PulseDPW.ar(f)", 10),
    Case("OneBitPulse", "OneBitPulse.ar(f)", grows=True),
    Case("OneBitPulse, width moving", "OneBitPulse.ar(f, sine)", 10, grows=True),
    Case("OneBitPulse, pitch moving", "OneBitPulse.ar(f * sine)", 10),
    Case("OneBitPulse, width in ms", "OneBitPulse.ar(f, 0.2, ms: 1, bass: 0.5)"),
    Case("OneBitPPM, 3 voices queued", "OneBitPPM.ar(f * [1, 1.25, 1.5], 0.03, \\queue)", 10),
    Case("bitXor", "sine.bitXor(other)"),
    Case("OneBitLogic raw", "OneBitLogic.ar(sine, other, raw: 1)"),
    Case("OneBitMix, two sines", "OneBitMix.ar([sine, other], threshold: 0.4 + (f / 1e5))", 4),
    Case("OneBitNoise", "OneBitNoise.ar(seed: f)", 4),
    Case("OneBitWave", "OneBitWave.ar(f)", 4),
    Case("OneBitPinDrive", "OneBitPinDrive.ar(other, 0.2 + (f / 1e5))", 4),
    Case("OneBitEnv, always fading", "OneBitEnv.ar(gate, 0.01, 0.3 + (f / 1e5))", 4),
    Case("OneBitDrum, 4 kicks a second", "OneBitDrum.ar(sine, gate, 1 + (f / 1e5))", 4),
    Case("OneBitPWM", "OneBitPWM.ar(other, 32000 + f)", 2),
    Case("OneBitBeeper", "OneBitBeeper.ar(other, f)", 4),
    Case("OneBitArchie, 5 channels", "OneBitArchie.ar(f, f * 3, 0.5, f / 2, f, 0, f * 1.5)", 2),
    Case("OneBitSong, 6 voices", f"OneBitSong.ar({SIX_NOTES}, 1 + (f / 1e5), loop: 1)", 2),
]

EMPTY = Case("empty", "", 1)
Command = Callable[[Case, Path], list[str]]


def pd_command(case: Case, folder: Path) -> list[str]:
    patch = Patch(folder, int(case.seconds * RATE))
    sines = []
    for inlet in case.sines:
        sines.append(patch.add("+~ 0.5" if inlet else "+~ 0"))
        hz = (311 + 132 * inlet) * (1 if "{f}" in case.code else case.pitch)
        patch.chain(patch.add(f"osc~ {hz}"), patch.add("*~ 0.4"), sines[-1])
    for i, pitch in enumerate(PITCHES * case.copies if case.code else []):
        texts = case.code.format(f=pitch * case.pitch).split("|")
        *sources, box = [patch.add(text) for text in texts]
        for inlet, source in [*enumerate(sources), *zip(case.sines, sines)]:
            patch.connect(source, box, inlet)
        if case.voices:
            chord = [PITCHES[(i + 37 * v) % INSTANCES] * case.pitch for v in range(case.voices)]
            patch.chain(patch.start, patch.message(" ".join(map(str, chord))), box)
    return patch.command("-path", CYCLONE)


def sc_command(case: Case, folder: Path) -> list[str]:
    """The instances are mixed, or the SynthDef would drop them. That cost counts against each."""
    graph = (
        "var sine = SinOsc.ar(311, 0, 0.4, 0.5), other = SinOsc.ar(880), gate = LFPulse.ar(4);"
        f"Mix(({PITCHES} * {case.pitch}).collect {{ |f| {case.code} }})"
    )
    graphs = {"bench": graph if case.code else "DC.ar(0)"}
    supercollider.write_scores(folder, graphs, int(case.seconds * RATE), synths=case.copies)
    return supercollider.server_command("scsynth", "bench", 1, "-V", "-1", "-m", "65536")


@dataclass
class Job:
    case: Case
    command: list[str]
    folder: Path
    seconds: float = float("inf")  # of CPU time, at best
    kilobytes: int = 0

    def measure(self) -> None:
        before = resource.getrusage(resource.RUSAGE_CHILDREN)
        said = run(["/usr/bin/time", "-f", "%M", *self.command], self.folder)
        after = resource.getrusage(resource.RUSAGE_CHILDREN)
        if any(word in said for word in ("error", "couldn't", "not installed", "FAILURE")):
            raise RuntimeError(said)
        spent = after.ru_utime + after.ru_stime - before.ru_utime - before.ru_stime
        self.seconds, self.kilobytes = min(self.seconds, spent), int(said.split()[-1])


def cost(job: Job, setting_up: Job) -> float:
    """Seconds for each sample of each instance."""
    samples = job.case.seconds * RATE * INSTANCES * job.case.copies
    return (job.seconds - setting_up.seconds) / samples


def variants(case: Case) -> list[Case]:
    """Setting up 2000 instances takes a while, so they have an empty run of their own."""
    higher = replace(case, pitch=10, seconds=case.seconds / 2)
    more = replace(case, copies=10, seconds=case.seconds / 10)
    return [case, higher, more, replace(more, seconds=0)] if case.grows else [case]


def compare(host: str, cases: list[Case], command: Command, scratch: str) -> None:
    """The first case is the yardstick. Words on the command line choose among the rest."""

    def job_for(case: Case) -> Job:
        folder = Path(tempfile.mkdtemp(dir=scratch))
        return Job(case, command(case, folder), folder)

    chosen = [c for c in cases[1:] if any(word in c.label for word in sys.argv[1:] or [""])]
    if not chosen:
        return
    empty = job_for(EMPTY)
    rows = [[job_for(each) for each in variants(case)] for case in [cases[0], *chosen]]
    for _ in range(ROUNDS):
        for job in sum(rows, [empty]):
            job.measure()
    for plain, *others in rows:
        each = cost(plain, empty)
        cells = [f"{each / cost(rows[0][0], empty):.2f}", f"{each * 1e9:.2f}", "", "", ""]
        if others:
            higher, more, setting_up = others
            cells[2:] = [
                f"{cost(higher, empty) / each:.1f}",
                f"{10 * cost(more, setting_up) / each:.1f}",
                f"{(more.kilobytes - plain.kilobytes) / (9 * INSTANCES):.1f}",
            ]
        print(f"| {host} | {plain.case.label} | {' | '.join(cells)} |", flush=True)


def main() -> None:
    print("| Host | Case | Ratio | ns a sample | 10 × pitch | 10 × instances | KB each |")
    print("|---" * 7 + "|")
    with tempfile.TemporaryDirectory() as scratch:
        compare("Pd", PD_CASES, pd_command, scratch)
        compare("scsynth", SC_CASES, sc_command, scratch)


if __name__ == "__main__":
    main()
