"""CPU time of onebit's objects in the real hosts, as ratios to built-in ones in the same run.

Each case is 200 instances rendered offline, with pitches spread evenly in octaves from 110 to
1760 Hz. The time of an empty run is taken off, and the best of several rounds counts.
"""

import resource
import sys
import tempfile
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path

import supercollider
from project import OBJECTS, RATE, run
from puredata import Patch

INSTANCES = 200
ROUNDS = 5
PITCHES = [110 * 16 ** (i / (INSTANCES - 1)) for i in range(INSTANCES)]


@dataclass
class Case:
    label: str
    code: str  # the pitch is {f} in Pd and f in SuperCollider; a|b|box feeds box's inlets
    seconds: int = 20
    sines: tuple[int, ...] = ()  # Pd inlets fed by sines that all instances share
    voices: int = 0  # Pd voices to give pitches to


PD_CASES = [
    Case("phasor~", "phasor~ {f}"),
    Case("osc~", "osc~ {f}"),
    Case("pulse~", "onebit/pulse~ {f}"),
    Case("pulse~ raw", "onebit/pulse~ -raw 1 {f}"),
    Case("pulse~, width moving", "onebit/pulse~ {f}", 10, sines=(1,)),
    Case("pulse~, clock 3.5 MHz", "onebit/pulse~ -clock 3.5e+06 {f}", 10),
    Case("ppm~, 8 voices", "onebit/ppm~ 8", 4, voices=8),
    Case("ppm~, 32 voices", "onebit/ppm~ 32", 2, voices=32),
    Case("pim~, 4 voices", "onebit/pim~ 4", 2, voices=4),
    Case("bitlogic~ raw", "onebit/bitlogic~ -raw 1", sines=(0, 1)),
    Case("bitlogic~ quality 1", "onebit/bitlogic~", 2, sines=(0, 1)),
    Case("bitlogic~ quality 3", "onebit/bitlogic~ -quality 3", 1, sines=(0, 1)),
    Case("bitlogic~ with two osc~", "osc~ {f}|osc~ 440|onebit/bitlogic~", 2),
    Case("logicosc~", "onebit/logicosc~ {f}", 2),
    Case("btc~", "onebit/btc~", 4, sines=(0,)),
    Case("btc~ search", "onebit/btc~ search", 1, sines=(0,)),
    Case("btc~ at 22050 bit/s", "onebit/btc~ 22050", 1, sines=(0,)),
]

SC_CASES = [
    Case("Pulse", "Pulse.ar(f)", 10),
    Case("LFPulse", "LFPulse.ar(f)"),
    Case("OneBitPulse", "OneBitPulse.ar(f)"),
    Case("OneBitPulse, width moving", "OneBitPulse.ar(f, sine)", 10),
    Case("OneBitPulse, width in ms", "OneBitPulse.ar(f, 0.2, ms: 1, bass: 0.5)"),
    Case("OneBitPPM, 3 voices queued", "OneBitPPM.ar(f * [1, 1.25, 1.5], 0.03, \\queue)", 10),
    Case("OneBitMix, two sines", "OneBitMix.ar([sine, other], threshold: 0.4 + (f / 1e5))", 4),
    Case("OneBitNoise", "OneBitNoise.ar(seed: f)", 4),
    Case("OneBitWave", "OneBitWave.ar(f)", 4),
    Case("OneBitPinDrive", "OneBitPinDrive.ar(other, 0.2 + (f / 1e5))", 4),
    Case("OneBitEnv, always fading", "OneBitEnv.ar(gate, 0.01, 0.3 + (f / 1e5))", 4),
    Case("OneBitDrum, 4 kicks a second", "OneBitDrum.ar(sine, gate, 1 + (f / 1e5))", 4),
    Case("OneBitPWM", "OneBitPWM.ar(other, 32000 + f)", 2),
    Case("OneBitArchie, 5 channels", "OneBitArchie.ar(f, f * 3, 0.5, f / 2, f, 0, f * 1.5)", 2),
    Case(
        "OneBitSong, 6 voices",
        'OneBitSong.ar("; 2\nC-2 C-4 E-4 G-4 B-4 D-5", 1 + (f / 1e5), loop: 1)',
        2,
    ),
    Case("OneBitBeeper", "OneBitBeeper.ar(other, f)", 4),
]

EMPTY = Case("empty", "", 1)
Job = Callable[[], object]


def pd_job(case: Case, folder: Path) -> Job:
    patch = Patch(folder, case.seconds * RATE)
    sines = []
    for inlet in case.sines:
        sines.append(patch.add("+~ 0.5" if inlet else "+~ 0"))
        patch.chain(patch.add(f"osc~ {311 + 132 * inlet}"), patch.add("*~ 0.4"), sines[-1])
    for i, pitch in enumerate(PITCHES if case.code else []):
        *sources, box = [patch.add(text) for text in case.code.format(f=pitch).split("|")]
        for inlet, source in enumerate(sources):
            patch.connect(source, box, inlet)
        for inlet, sine in zip(case.sines, sines):
            patch.connect(sine, box, inlet)
        if case.voices:
            chord = [PITCHES[(i + 37 * voice) % INSTANCES] for voice in range(case.voices)]
            patch.chain(patch.start, patch.message(" ".join(map(str, chord))), box)
    command = patch.command()

    def job() -> None:
        if console := run(command, folder):
            raise RuntimeError(console)

    return job


def sc_job(case: Case, folder: Path) -> Job:
    """The instances are mixed, or the SynthDef would drop them. That cost counts against each."""
    graph = (
        "var sine = SinOsc.ar(311, 0, 0.4, 0.5), other = SinOsc.ar(880), gate = LFPulse.ar(4);"
        f"Mix({PITCHES}.collect {{ |f| {case.code} }})"
    )
    supercollider.write_scores(
        folder, {"bench": graph if case.code else "DC.ar(0)"}, case.seconds * RATE
    )
    command = supercollider.server_command("scsynth", "bench", 1, "-V", "-1")
    return lambda: supercollider.run_server(command, folder)


def cpu_seconds(job: Job) -> float:
    before = resource.getrusage(resource.RUSAGE_CHILDREN)
    job()
    after = resource.getrusage(resource.RUSAGE_CHILDREN)
    return after.ru_utime + after.ru_stime - before.ru_utime - before.ru_stime


def compare(host: str, cases: list[Case], make_job: Callable[[Case, Path], Job]) -> None:
    """The first case is the yardstick. Words on the command line choose among the rest."""
    chosen = [c for c in cases[1:] if any(word in c.label for word in sys.argv[1:] or [""])]
    if not chosen:
        return
    cases = [EMPTY, cases[0], *chosen]
    with tempfile.TemporaryDirectory() as scratch:
        jobs = [make_job(case, Path(tempfile.mkdtemp(dir=scratch))) for case in cases]
        rounds = [[cpu_seconds(job) for job in jobs] for _ in range(ROUNDS)]
    empty, *best = [min(times[i] for times in rounds) for i in range(len(jobs))]
    costs = [(t - empty) / (c.seconds * RATE * INSTANCES) for c, t in zip(cases[1:], best)]
    print(f"| {host} | `{cases[1].label}` = 1 | ns a sample |\n|---|---|---|")
    for case, cost in zip(cases[1:], costs):
        print(f"| {case.label} | {cost / costs[0]:.2f} | {cost * 1e9:.2f} |")
    print(flush=True)


def main() -> None:
    compare("Pd", PD_CASES, pd_job)
    compare("scsynth", SC_CASES, sc_job)
    print("| Object | Bytes an instance | Bytes a further voice |\n|---|---|---|")
    for name, each in OBJECTS.items():
        print(f"| {name}~ | {each['bytes']} | {each['bytes_per_voice'] or ''} |")


if __name__ == "__main__":
    main()
