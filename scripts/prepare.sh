# shellcheck shell=bash
# Sourced by the other scripts: installs what they need, and says so.

root=$(cd "$(dirname "${BASH_SOURCE[0]}")/.." && pwd)
cache=${TERRAQUILT_CACHE:-${XDG_CACHE_HOME:-$HOME/.cache}/terraquilt}
# QGIS's modules belong to the system's Python, which may not be the first on the path.
system_python=$(command -v apt-get >/dev/null && echo /usr/bin/python3 || command -v python3 || echo python3)
# The tests that compare kernels with their plain twins.
kernel_tests=(
    tests/core/kernels/test_references.py tests/core/search tests/core/geostats
    tests/core/simulate/{patches/test_patch_kernels,optimize/test_optimize_kernels,cells/test_cell_kernels}.py
    tests/core/simulate/{gaps/test_gap_parts,finish/test_share_matching}.py
    tests/core/selection/test_selection_{kernels,contours}.py
    tests/core/validation/test_validation_statistics.py
    tests/core/synthetic/test_buildimage.py::test_the_search_and_the_votes_equal_their_plain_twins
    tests/core/synthetic/test_buildimage.py::test_the_descent_keeps_the_histograms_that_a_recount_finds
)

# Install the named Debian packages that are missing. Fails where it cannot.
need_packages() {
    local missing=() package as_root=()
    command -v apt-get >/dev/null || { echo "This is not a Debian system. Install the like of: $*" >&2; return 1; }
    for package in "$@"; do
        # shellcheck disable=SC2016
        [ "$(dpkg-query -W -f '${db:Status-Status}' "$package" 2>/dev/null)" = installed ] || missing+=("$package")
    done
    [ ${#missing[@]} -gt 0 ] || return 0
    echo "Installing Debian packages: ${missing[*]}"
    [ "$(id -u)" = 0 ] || as_root=(sudo)
    "${as_root[@]}" apt-get update -qq || echo "Some package lists could not be updated; trying those at hand." >&2
    "${as_root[@]}" env DEBIAN_FRONTEND=noninteractive apt-get install -qq -y --no-install-recommends \
        -o Dpkg::Use-Pty=0 -o DPkg::Lock::Timeout=300 "${missing[@]}" >/dev/null </dev/null
}

need_qgis() {
    need_packages qgis python3-qgis qgis-providers
}

need_venv() {
    "$system_python" -c 'import ensurepip' 2>/dev/null || need_packages python3-venv
}

need_packaging() {
    lrelease -version >/dev/null 2>&1 || need_packages qttools5-dev-tools
    "$system_python" -c 'import markdown_it' 2>/dev/null || need_packages python3-markdown-it
}

need_test_packages() {
    need_qgis
    need_packaging
    need_packages git python3-venv xauth xvfb
}

# Set $python to an environment called $1, outside the checkout, that holds the requirements in the file $2.
need_environment() {
    local folder=$cache/$1 wanted
    python=$folder/bin/python
    need_venv
    wanted=$({ "$system_python" -V; cat "$root"/requirements*.txt "$root/constraints.txt"; } | cksum)
    [ "$(cat "$folder/complete" 2>/dev/null)" != "$wanted" ] || return 0
    echo "Installing the Python packages of $2 in $folder"
    # Other checkouts may be using the environment, so it is made anew only for another Python.
    [ -e "$folder/complete" ] && [ "$("$python" -V 2>/dev/null)" = "$("$system_python" -V)" ] ||
        "$system_python" -m venv --clear "$folder"
    local install=("$python" -m pip install --quiet --disable-pip-version-check --only-binary :all: -r "$root/$2")
    "${install[@]}" -c "$root/constraints.txt" || {
        echo "The versions of constraints.txt cannot all be had for this Python; taking the newest that can." >&2
        "${install[@]}"
    }
    echo "$wanted" >"$folder/complete"
}

# Whether pytest's arguments start with the tests to run, and not with options.
names_tests() {
    [ $# -gt 0 ] && [[ $1 != -* ]]
}

compile_kernels() {
    echo "Compiling the kernels that have changed, once for all of the tests' processes."
    "$python" "$root" --bridge rehearse >/dev/null 2>&1 || echo "A tool failed its rehearsal: the tests will show why."
}

# Make the conda environment $cache/$1 from conda-forge, unless it is there. The other arguments go to micromamba.
need_conda() {
    local folder=$cache/$1
    shift
    [ "$(cat "$folder/complete" 2>/dev/null)" != "$*" ] || return 0
    if ! command -v micromamba >/dev/null; then
        echo "This needs micromamba. Install it with your system's package manager, or as the Mamba project's manual" \
            "describes, and run this again." >&2
        return 1
    fi
    echo "Installing $* in $folder" >&2
    rm -rf "$folder"
    micromamba create --yes --quiet --prefix "$folder" --override-channels --channel conda-forge "$@" >&2 || return 1
    echo "$*" >"$folder/complete"
}

# Put another platform's wheels of the engine and of pytest into the folder $1. The other arguments go to pip.
need_foreign_wheels() {
    local folder=$1 wanted
    shift
    need_environment test requirements-test.txt
    wanted=$({ echo "$*"; cat "$root/requirements.txt"; } | cksum)
    [ "$(cat "$folder/complete" 2>/dev/null)" != "$wanted" ] || return 0
    echo "Installing the Python packages in $folder"
    "$python" -m pip install --quiet --disable-pip-version-check --only-binary :all: --no-compile --upgrade \
        --target "$folder" --python-version 3.12 -r "$root/requirements.txt" pytest pytest-xdist hypothesis "$@"
    echo "$wanted" >"$folder/complete"
}
