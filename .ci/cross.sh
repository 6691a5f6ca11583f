# shellcheck shell=bash
# The jobs of .ci/run for other platforms. Each cross-builds a wheel, and tests it in an emulator.

CROSS_VERSION=3.12  # of the Python that builds, and of the one that the wheel is for

windows() {
    debian_packages wine wine64 g++-mingw-w64-x86-64-win32
    cross_pythons win-64 x86_64-pc-windows-msvc Lib
    build_for_windows
    start_wine
    install_wheel
    in_wine nx-lpig --json  # by the launcher that pip has made
    target_pytest
}

arm() {
    debian_packages qemu-user g++-aarch64-linux-gnu
    CONDA_OVERRIDE_GLIBC=2.36 \
        cross_pythons linux-aarch64 aarch64-manylinux_2_36 "lib/python$CROSS_VERSION"
    build_for_arm
    start_qemu
    install_wheel
    # An emulated processor is too slow for all of the tests.
    PYTHONPATH=.ci target_pytest -p every_module_runs @.ci/quick_tests.txt
}

# A test that hangs ends the job, with its traceback.
target_pytest() {
    target_python -m pytest -o faulthandler_timeout=600 -o faulthandler_exit_on_timeout=true "$@"
}

# Activates a Python to build with, and puts one for the platform in $TARGET, with the test extra.
# The arguments are the platform's names in conda and in uv, and the folder of its standard library.
cross_pythons() {
    command -v micromamba >/dev/null || { echo "This job needs micromamba on the PATH."; false; }
    unset PYTHONDONTWRITEBYTECODE  # or each process would compile networkx again, slowly
    export PIP_ROOT_USER_ACTION=ignore
    local folder
    folder=$(mktemp -d "$SCRATCH/pythons.XXXXXX")
    TARGET=$folder/target SITE=$3/site-packages
    conda_python "$folder/builder"
    conda_python "$TARGET" --platform "$1"
    new_environment "$folder/builder/bin/python"
    pip install uv build
    setting build-system requires | uv pip install --quiet --requirements -
    uv pip install --quiet --python-platform "$2" --only-binary :all: --target "$TARGET/$SITE" \
        --requirements pyproject.toml --extra test pip
}

conda_python() {
    micromamba create --quiet --yes --no-pyc --override-channels --channel conda-forge \
        --prefix "$@" "python=$CROSS_VERSION"
}

build_for_windows() {
    printf '[build_ext]\nlibraries = python%s\nlibrary_dirs = %s\n' \
        "${CROSS_VERSION/./}" "$TARGET/libs" >link.cfg
    DIST_EXTRA_CONFIG=link.cfg \
        cross_build x86_64-w64-mingw32 win-amd64 ".cp${CROSS_VERSION/./}-win_amd64.pyd" \
        "-I$TARGET/include"
}

# The flags are GCC's defaults there. They are what this job is for, so they are spelled out.
build_for_arm() {
    cross_build aarch64-linux-gnu linux-aarch64 ".cpython-${CROSS_VERSION/./}-aarch64-linux-gnu.so" \
        "-I$TARGET/include/python$CROSS_VERSION -ffp-contract=fast -funsigned-char"
}

# The arguments are the compilers' prefix, the wheel's platform, the modules' suffix and C flags.
cross_build() {
    local flags="$4 -DNDEBUG"
    CC=$1-gcc CXX=$1-g++ LDSHARED="$1-gcc -shared" LDCXXSHARED="$1-g++ -shared" \
        CFLAGS=$flags CXXFLAGS=$flags _PYTHON_HOST_PLATFORM=$2 SETUPTOOLS_EXT_SUFFIX=$3 \
        NX_LPIG_MUST_COMPILE=1 build --wheel
}

# Defines target_python. Files and pipes are in cp1252, and every path has a blank and an accent.
start_wine() {
    local home="$TARGET, Zoë's"
    mkdir -p "$home/temp"
    mv "$TARGET" "$home/python"
    TARGET=$home/python
    rm "$TARGET/DLLs/_wmi.pyd"  # Wine 8 cannot serve it, and Python does without
    export WINEPREFIX=$home/wine WINEDEBUG=-all LC_ALL=C.UTF-8
    # Microsoft's own C library, no downloads, and no debugger to wait in after a crash.
    export WINEDLLOVERRIDES="ucrtbase=n,b;mscoree,mshtml,winedbg.exe="
    export OPENBLAS_CORETYPE=Nehalem  # with its Haswell kernels, numpy's svd crashes here
    export MPLBACKEND=Agg  # Tk does not start
    trap 'wineserver --kill || true' EXIT
    wine winecfg -v win10
    x86_64-w64-mingw32-gcc -shared .ci/bcryptprimitives.c \
        -o "$WINEPREFIX/drive_c/windows/system32/bcryptprimitives.dll"
    WINEPATH=$(winepath --windows "$TARGET" "$TARGET/Scripts" "$TARGET/Library/bin" | paste -sd ';')
    PYTEST_DEBUG_TEMPROOT=$(winepath --windows "$home/temp")
    export WINEPATH PYTEST_DEBUG_TEMPROOT
    target_python() { in_wine python "$@"; }
    hold_desktop
}

# Wine starts its desktop from the first program to need it, and leaves that program's stderr open
# there. A test that reads it to its end would wait for ever.
hold_desktop() {
    read -r < <(target_python -c 'import ctypes, threading
print(ctypes.windll.user32.GetDesktopWindow(), flush=True)
threading.Event().wait()')
}

# Python refuses to start if Wine hands it a plain file as a standard stream.
in_wine() {
    : | wine "$@" 2>&1 | sed --unbuffered 's/\r$//'
}

# Defines target_python. The script is also sys.executable, so the tests can start it again.
start_qemu() {
    rm "$TARGET/bin/python"
    cat >"$TARGET/bin/python" <<-'END'
	#!/bin/sh
	exec qemu-aarch64 -cpu neoverse-n1 -L /usr/aarch64-linux-gnu -0 "$0" "${0}3" "$@"
	END
    chmod +x "$TARGET/bin/python"
    target_python() { "$TARGET/bin/python" "$@"; }
}

# The installed package takes the place of the source, where the doctests look for it.
install_wheel() {
    rm -r nx_lpig ./*.egg-info
    target_python -m pip install --no-index dist/*.whl
    ln -s "$TARGET/$SITE/nx_lpig" nx_lpig
    target_python -c 'from nx_lpig.core import uncompiled; assert uncompiled.is_compiled()'
}
