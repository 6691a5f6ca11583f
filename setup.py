"""Compile the modules that import `nx_lpig.core.native`. Other settings are in pyproject.toml."""

import hashlib
import os
import re
import sys
import sysconfig
from pathlib import Path

from Cython.Build import cythonize
from setuptools import Extension, setup
from setuptools.command.build_ext import build_ext

CORE = Path("nx_lpig", "core")
WRAPPERS = Path("build", "cython")
BUFFERS = "nx_lpig._buffers"  # Cython's buffer code, built once instead of in every module
GCC_FLAGS = ["-O2", "-g0", "-Wno-unused-function"]  # which Clang takes too
FOR_WINDOWS = sysconfig.get_platform().startswith(("win", "mingw"))  # in a cross-build too
# MSVC and 32-bit compilers have no __int128, and get the C++ class of weight128.h instead.
TWO_WORDS = FOR_WINDOWS or sys.maxsize < 2**32 or bool(os.environ.get("NX_LPIG_TWO_WORDS"))

# The source is included as it is, after the declarations that give its names their C meaning.
WRAPPER = """\
# distutils: language = {language}
# cython: language_level=3, infer_types=True, cdivision=True
# cython: boundscheck={checked}, wraparound=False, initializedcheck=False
cimport cython
from nx_lpig.core.native cimport Bool, Bools, Floats, Int, Ints, Void, check_signals
include "nx_lpig/core/weight{bits}.pxi"
{includes}
_BUILT_FROM = {digests}
"""


def included_by(source: Path) -> list[Path]:
    """The modules that it imports only when uncompiled. Compiled, it holds their source."""
    blocks = re.findall(
        r"^if not cython.compiled:\n((?:    .*\n)+)", source.read_text("utf-8"), re.M
    )
    names = re.findall(r"from (\S+) import", "".join(blocks))
    paths = [Path(*name.split(".")).with_suffix(".py") for name in names]
    return [part for path in paths if path.stem != "native" for part in (*included_by(path), path)]


def extension(source: Path, bits: int) -> Extension:
    parts = (*source.parent.parts, source.stem + ("_wide" if bits == 128 else ""))
    sources = [*dict.fromkeys(included_by(source)), source]
    inputs = [*sources, *sorted(CORE.glob("*.px?")), *CORE.glob("*.h")]
    text = WRAPPER.format(
        language="c++" if bits == 128 and TWO_WORDS else "c",
        checked=bool(os.environ.get("NX_LPIG_BOUNDSCHECK")),
        bits=bits,
        includes="\n".join(f'include "{path.as_posix()}"' for path in sources),
        digests={path.as_posix(): hashlib.sha256(path.read_bytes()).hexdigest() for path in inputs},
    )
    wrapper = WRAPPERS.joinpath(*parts).with_suffix(".pyx")
    wrapper.parent.mkdir(parents=True, exist_ok=True)
    if not wrapper.exists() or wrapper.read_text("utf-8") != text:
        wrapper.write_text(text, "utf-8")
    return Extension(".".join(parts), [wrapper.as_posix()], include_dirs=[str(CORE)])


def extensions() -> list[Extension]:
    WRAPPERS.mkdir(parents=True, exist_ok=True)
    found = [Extension(BUFFERS, [(WRAPPERS / "_buffers.c").as_posix()])]
    sources = set(Path("nx_lpig").rglob("*.py"))
    for source in sorted(sources.difference(*map(included_by, sources))):
        text = source.read_text("utf-8")
        if "from nx_lpig.core.native import" in text:
            found.append(extension(source, 64))
            if "@any_width" in text:
                found.append(extension(source, 128))
    compiled = cythonize(found, shared_utility_qualified_name=BUFFERS, quiet=True)
    for module in compiled:
        # Without a C compiler, the .py files run as they are.
        module.optional = not os.environ.get("NX_LPIG_MUST_COMPILE")
    return compiled


class BuildAllOrNone(build_ext):
    """The modules rely on one another, and a half-compiled package would not know it was slow."""

    def build_extensions(self) -> None:
        if self.compiler.compiler_type != "msvc":
            for module in self.extensions:
                module.extra_compile_args = GCC_FLAGS
                # Windows has none of MinGW's libraries.
                module.extra_link_args = ["-static"] if FOR_WINDOWS else []
        super().build_extensions()
        built = [Path(self.get_ext_fullpath(module.name)) for module in self.extensions]
        if not all(path.exists() for path in built):
            self.warn("a module failed to compile, so the whole package stays uncompiled")
            for path in built:
                path.unlink(missing_ok=True)


setup(
    ext_modules=extensions(),
    cmdclass={"build_ext": BuildAllOrNone},
    options={"build_ext": {"parallel": os.cpu_count()}},
)
