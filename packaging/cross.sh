#!/usr/bin/env bash
# usage: cross.sh linux-arm64|windows-amd64 FOLDER
# Builds in FOLDER for another platform, and tests what can be run here under qemu or Wine.
set -euo pipefail

root=$(cd "$(dirname "${BASH_SOURCE[0]}")/.." && pwd)
platform=$1
mkdir -p "$2"
folder=$(realpath "$2")
sysroot=$folder/sysroot

# Unpacks arm64 packages into a folder of our own, with a list of our own. The system's stay as
# they are.
fetch_sysroot() {
    local apt=$folder/apt package
    local options=(-qq -o APT::Architecture=arm64 -o APT::Architectures=arm64
        -o Dir::State="$apt" -o Dir::State::status="$apt/status" -o Dir::Cache="$apt"
        -o APT::Sandbox::User="$(id -un)" -o APT::Update::Post-Invoke::=true)
    mkdir -p "$apt"/{lists,archives}/partial
    : >"$apt/status"
    apt-get "${options[@]}" update
    apt-get "${options[@]}" install -y --download-only --no-install-recommends \
        libsndfile1-dev libsoxr-dev portaudio19-dev puredata-core supercollider-server
    for package in "$apt"/archives/*.deb; do
        dpkg-deb -x "$package" "$sysroot.part"
    done
    mv "$sysroot.part" "$sysroot"
}

# Writes a script that runs an arm64 program.
wrap() {
    printf '#!/bin/sh\nexec qemu-aarch64 -L "%s" "%s" "$@"\n' "$sysroot" "$2" >"$folder/bin/$1"
    chmod +x "$folder/bin/$1"
}

[[ $platform != linux-arm64 || -d $sysroot ]] || fetch_sysroot
cmake -S "$root" -B "$folder" -DCMAKE_TOOLCHAIN_FILE="$root/packaging/$platform.cmake" \
    -DPD_INCLUDE_DIR="${PD_INCLUDE_DIR:-/usr/include/pd}" \
    -DSC_INCLUDE_DIR="${SC_INCLUDE_DIR:-/usr/include/SuperCollider}" \
    -DONEBIT_PD64=ON -DCMAKE_RULE_MESSAGES=OFF -DCMAKE_TARGET_MESSAGES=OFF |
    { grep Skipping || true; }
cmake --build "$folder" --parallel "$(nproc)"

if [[ $platform == linux-arm64 ]]; then
    runner=(qemu-aarch64 -L "$sysroot" "$folder/tests/unit_tests")
else
    export WINEPREFIX=$folder/wine WINEDEBUG=-all
    wineboot --init 2>/dev/null
    runner=(wine "$folder/tests/unit_tests.exe")
fi
export ONEBIT_HOURS=0.02
"${runner[@]}" | tr -d '\r' | xargs -n 1 -P "$(nproc)" "${runner[@]}"

if [[ $platform == linux-arm64 ]]; then
    rm -rf "$folder/stage"
    cmake --install "$folder" --prefix "$folder/stage" >/dev/null
    mkdir -p "$folder/bin"
    wrap pd "$sysroot/usr/bin/puredata"
    wrap scsynth "$sysroot/usr/bin/scsynth"
    wrap onebit "$folder/stage/bin/onebit"
    wrap describe "$folder/tests/describe"
    cd "$root/tests"
    PATH=$folder/bin:$PATH PYTHONPATH=hosts ONEBIT_BUILD=$folder ONEBIT_EMULATED=$folder/bin \
        ONEBIT_SC_PLUGINS=$sysroot/usr/lib/SuperCollider/plugins \
        /usr/bin/python3 -m pytest -q -p no:cacheprovider -k 'not supernova and not random' \
        hosts/test_same_samples.py command/test_engines.py
fi
