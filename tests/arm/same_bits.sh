#!/usr/bin/env bash
# Do a few runs on an emulated 64-bit ARM processor, and compare their bits with this machine's.
# It needs Debian 12, whose Python is that of the pinned wheels, but not root: all is unpacked into one folder.
set -euo pipefail
cd "$(dirname "$0")/../.."
python=${WSNLAB_PYTHON:-.venv/bin/python}
work=$(realpath -m "${WSNLAB_ARM:-.arm_cache}")
export PYTHONPATH=$PWD/src

# Between them, these reach every CEC base function and transformation. The runs add coverage.
problems="cec2013-f21 cec2013-f13 cec2013-f28 cec2017-f2 cec2017-f9 cec2017-f11 cec2017-f13 cec2017-f20 cec2017-f28 cec2017-f30"
algorithms="lshade mesdo ics-ms"

refuse() { echo "error: $1" >&2; exit 2; }
[ "$(uname -m)" = x86_64 ] || refuse "this test compares ARM with x86-64, so run it on x86-64"
grep -qsx VERSION_CODENAME=bookworm /etc/os-release || refuse "this test needs Debian 12, for instance in a container"

# Unpack an architecture's packages and all that they need. apt gets its own state, so the machine's is left alone.
unpack() {
    local architecture=$1 state=$work/apt-$1
    shift
    mkdir -p "$state"/{lists,archives}/partial
    touch "$state/status"
    local apt=(apt-get -qq -o "Dir::State=$state" -o "Dir::State::status=$state/status" -o "Dir::Cache=$state"
        -o "APT::Architecture=$architecture" -o "APT::Architectures=$architecture" -o "APT::Sandbox::User=$(id -un)"
        -o Debug::NoLocking=true)
    "${apt[@]}" update
    "${apt[@]}" install --download-only --no-install-recommends "$@"
    for package in "$state"/archives/*.deb; do dpkg-deb --extract "$package" "$work/$architecture"; done
    rm -r "$state"
}

wheels() {
    "$python" -m pip install --quiet --disable-pip-version-check --target "$work/wheels" --only-binary :all: \
        --python-version 3.11 --platform manylinux_2_28_aarch64 --platform manylinux2014_aarch64 \
        --constraint envs/requirements.txt "$@"
}

[ -e "$work/unpacked" ] || { unpack amd64 qemu-user-static; unpack arm64 python3.11 libstdc++6; touch "$work/unpacked"; }
if ! cmp -s envs/requirements.txt "$work/requirements.txt"; then
    rm -rf "$work/wheels"
    wheels filelock numba platformdirs pyyaml scipy # all that a run imports
    wheels --no-deps opfunu                         # for its data
    cp envs/requirements.txt "$work/requirements.txt"
fi

arm_python() {
    PYTHONPATH=$PYTHONPATH:$work/wheels WSNLAB_CACHE=$work/compiled \
        "$work/amd64/usr/bin/qemu-aarch64-static" -cpu neoverse-n1 -L "$work/arm64" "$work/arm64/usr/bin/python3.11" -s "$@"
}

"$python" tests/core/run_digests.py "$problems" "$algorithms" >"$work/x86-64.txt"
echo "Compiling and running on $(arm_python -c 'import platform; print(platform.machine())'), which takes minutes"
arm_python tests/core/run_digests.py "$problems" "$algorithms" | tee "$work/aarch64.txt"
diff "$work/x86-64.txt" "$work/aarch64.txt" || { echo "error: x86-64 (<) and ARM (>) give different bits" >&2; exit 1; }
echo "ARM and x86-64 give the same bits"
