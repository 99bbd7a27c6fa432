"""usage: package.py BUILD OUT

Packs what a CMake build folder installs: a deken package, a zip for SuperCollider's Extensions, and
the command with the C library. A part that the build skipped is left out.
"""

import hashlib
import re
import shutil
import subprocess
import sys
import tarfile
import tempfile
import zipfile
from pathlib import Path

ROOT = Path(__file__).resolve().parents[1]
NOT_SOURCE = shutil.ignore_patterns("build", "build-*", ".git", "__pycache__", ".*_cache")


def read_settings(build: Path) -> dict[str, str]:
    text = (build / "CMakeCache.txt").read_text()
    return dict(re.findall(r"^(\w+):\w+=(.*)$", text, re.MULTILINE))


def install(build: Path, prefix: Path, *components: str) -> None:
    for component in components:
        command = ["cmake", "--install", str(build), "--strip", "--prefix", str(prefix)]
        subprocess.run([*command, "--component", component], check=True, stdout=subprocess.DEVNULL)


def write_zip(folder: Path, archive: Path) -> None:
    with zipfile.ZipFile(archive, "w", zipfile.ZIP_DEFLATED, strict_timestamps=False) as out:
        for path in sorted(folder.rglob("*")):
            out.write(path, path.relative_to(folder.parent))


def object_list(folder: Path) -> str:
    """A line for each help patch: the name, a tab and its description."""
    lines = []
    for patch in sorted(folder.glob("*-help.pd")):
        text = " ".join(patch.read_text().split()).replace(" \\,", ",")
        description = re.findall(r"DESCRIPTION (.*?)(?:, f \d+)?;", text)[0]
        lines.append(f"{patch.name.removesuffix('-help.pd')}\t{description}\n")
    return "".join(lines)


def pack_pd(folder: Path, out: Path, version: str, platform: str, doubles: bool) -> Path:
    sizes = "".join(f"({platform}-{size})" for size in (32, 64)[: 1 + doubles])
    archive = out / f"onebit[v{version}]{sizes}(Sources).dek"
    Path(f"{archive}.txt").write_text(object_list(folder))
    shutil.copytree(ROOT, folder / "source", ignore=NOT_SOURCE)
    write_zip(folder, archive)
    Path(f"{archive}.sha256").write_text(hashlib.sha256(archive.read_bytes()).hexdigest() + "\n")
    return archive


def pack_supercollider(folder: Path, out: Path, name: str, headers: Path) -> Path:
    table = (headers / "plugin_interface/SC_InterfaceTable.h").read_text()
    api = re.findall(r"sc_api_version = (\d+)", table)[0]
    archive = out / f"OneBit-{name}-api{api}.zip"
    write_zip(folder, archive)
    return archive


def pack_command(folder: Path, out: Path) -> Path:
    archive = out / f"{folder.name}.tar.gz"
    shutil.copytree(ROOT / "songs", folder / "share/onebit/songs")
    shutil.copy(ROOT / "LICENSE", folder / "share/onebit")
    with tarfile.open(archive, "w:gz") as tar:
        tar.add(folder, folder.name)
    return archive


def main(build: Path, out: Path, scratch: Path) -> None:
    settings = read_settings(build)
    version, platform = settings["CMAKE_PROJECT_VERSION"], settings["ONEBIT_PLATFORM"]
    name = f"{version}-{platform}"
    pd = scratch / "hosts" / settings["ONEBIT_PD_FOLDER"]
    sc = scratch / "hosts" / settings["ONEBIT_SC_FOLDER"]
    install(build, scratch / "hosts", "pd", "supercollider")
    install(build, scratch / f"onebit-{name}", "command", "library")
    out.mkdir(parents=True, exist_ok=True)
    if pd.exists():
        print(pack_pd(pd, out, version, platform, settings["ONEBIT_PD64"] == "ON"))
        if "CLASS_MULTICHANNEL" not in Path(settings["PD_INCLUDE_DIR"], "m_pd.h").read_text():
            print("  This has no multichannel signals. Set PD_INCLUDE_DIR to Pd 0.54 or later.")
    if sc.exists():
        print(pack_supercollider(sc, out, name, Path(settings["SC_INCLUDE_DIR"])))
    print(pack_command(scratch / f"onebit-{name}", out))


if __name__ == "__main__":
    if len(sys.argv) != 3:
        sys.exit(__doc__)
    with tempfile.TemporaryDirectory() as temporary:
        main(Path(sys.argv[1]), Path(sys.argv[2]), Path(temporary))
