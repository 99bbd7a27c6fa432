"""Runs sclang, and renders its scores in the real scsynth and supernova."""

import os
import re
from pathlib import Path

import numpy as np
import soundfile
from numpy.typing import NDArray

from project import PREFIX, RATE, run

Samples = NDArray[np.float32]
SERVERS = ["scsynth", "supernova"]
EXTENSION = PREFIX / "OneBit"
CORE_PLUGINS = os.environ.get("ONEBIT_SC_PLUGINS", "/usr/lib/SuperCollider/plugins")
HEADLESS = {"QT_QPA_PLATFORM": "offscreen", "QTWEBENGINE_DISABLE_SANDBOX": "1"}


def sclang(folder: Path, code: str, *arguments: str) -> str:
    """Runs the code and returns what it posted. An error or a warning fails the run."""
    (folder / "conf.yaml").write_text(f"includePaths:\n  - {EXTENSION}\n")
    (folder / "body.scd").write_text(code)
    # sclang never ends by itself, so a syntax error too has to be caught from outside.
    (folder / "main.scd").write_text(
        f'"BEGIN".postln; try {{ thisProcess.interpreter.compileFile("{folder}/body.scd").value }}'
        ' { |error| error.reportError }; "END".postln; 0.exit;'
    )
    output = run(
        ["sclang", "-l", "conf.yaml", str(folder / "main.scd"), *arguments],
        folder,
        XDG_RUNTIME_DIR=str(folder),
        **HEADLESS,
    )
    if re.search("ERROR|WARNING", output):
        raise RuntimeError(output)
    return output.split("BEGIN\n")[1].split("END\n")[0]


def write_scores(
    folder: Path,
    graphs: dict[str, str],
    frames: int,
    signals: Samples | None = None,
    synths: int = 1,
) -> None:
    """Writes NAME.osc for each graph: code that gives the channels to put out.

    Buffer 0 holds a channel for each row of `signals`, as supernova reads no input file offline.
    """
    load = ""
    if signals is not None:
        soundfile.write(folder / "signals.wav", signals.T, RATE, "FLOAT")
        load = f'[\\b_allocRead, 0, "{folder}/signals.wav"],'
    sclang(
        folder,
        "".join(
            f'SynthDef("{name}", {{ Out.ar(0, {{ {graph} }}.value) }}).writeDefFile("{folder}");'
            f'Score([[0, {load} [\\d_load, "{folder}/{name}.scsyndef"]],'
            f' [0] ++ ([\\s_new, "{name}", -1] ! {synths}), [{frames / RATE}, [\\c_set, 0, 0]]])'
            f'.writeOSCFile("{folder}/{name}.osc");\n'
            for name, graph in graphs.items()
        ),
    )


def server_command(server: str, score: str, outputs: int, *flags: str) -> list[str]:
    return [
        server,
        *["-U", f"{EXTENSION}:{CORE_PLUGINS}", "-D", "0", "-w", "1024", *flags],
        *["-i", "0", "-o", str(outputs)],
        *["-N", f"{score}.osc", "_", f"{score}.wav", str(RATE), "WAV", "float"],
    ]


def run_server(command: list[str], folder: Path) -> str:
    console = run(command, folder)
    if re.search("not installed|FAILURE|ERROR|Cannot|[Ee]xception", console):
        raise RuntimeError(console)
    return console


def render(server: str, folder: Path, score: str, outputs: int, *flags: str) -> tuple[Samples, str]:
    """Returns a row for each output, and the console."""
    console = run_server(server_command(server, score, outputs, *flags), folder)
    return soundfile.read(folder / f"{score}.wav", dtype="float32", always_2d=True)[0].T, console
