"""Compile the modules that import `nx_lpig.core.native`. Other settings are in pyproject.toml."""

import os
import re
from pathlib import Path

from Cython.Build import cythonize
from setuptools import Extension, setup

GENERATED = Path("build", "cython")
NATIVE_IMPORT = re.compile(r"^from nx_lpig\.core\.native import (\([^)]*\)|.*)$", re.MULTILINE)
DIRECTIVES = {
    "language_level": 3,
    "boundscheck": bool(os.environ.get("NX_LPIG_BOUNDSCHECK")),
    "wraparound": False,
    "initializedcheck": False,
    "cdivision": True,
    "infer_types": True,
}


def as_cython(source: str, *, wide: bool) -> str:
    """Give the names from `nx_lpig.core.native` their C meaning, leaving each line in its place.

    Spelling them the Cython way in the source would make Cython a run-time dependency.
    """
    weight = "object" if wide else "Int"
    header = (
        "cimport cython; from nx_lpig.core.native cimport Bytes, Int, Ints, check_signals; "
        "from nx_lpig.core.native import any_width"
    )
    source = NATIVE_IMPORT.sub(lambda found: header + "\n" * found[0].count("\n"), source)
    source = re.sub(r"(: |-> )Weights\b", rf"\1{weight}[::1]", source)
    source = re.sub(r"(: |-> )Weight\b", rf"\1{weight}", source)
    source = source.replace("@native_class\nclass", "@cython.final\ncdef class")
    if wide:
        source = source.replace("with nogil:", "if True:")
    return re.sub(
        r"@native\n( *)def (\w+)\(([^)]*)\) -> (\w+):",
        lambda found: _c_function(*found.groups(), wide=wide),
        source,
    )


def _c_function(indent: str, name: str, parameters: str, returns: str, *, wide: bool) -> str:
    parameters = re.sub(r"(\w+): ([\w\[\]:]+)", r"\2 \1", parameters)
    returns = {"None": "void", "bool": "bint"}.get(returns, returns)
    promise = "" if wide else " noexcept nogil"
    return f"\n{indent}cdef inline {returns} {name}({parameters}){promise}:"


def extension(name: str, source: str) -> Extension:
    target = GENERATED.joinpath(*name.split(".")).with_suffix(".pyx")
    target.parent.mkdir(parents=True, exist_ok=True)
    if not target.exists() or target.read_text("utf-8") != source:
        target.write_text(source, "utf-8")
    flags = [] if os.name == "nt" else ["-O2", "-g0", "-Wno-unused-function"]
    return Extension(name, [target.as_posix()], extra_compile_args=flags)


def extensions() -> list[Extension]:
    shared = "nx_lpig._buffers"  # Cython's buffer code, built once instead of in every module
    GENERATED.mkdir(parents=True, exist_ok=True)
    found = [Extension(shared, [(GENERATED / "_buffers.c").as_posix()])]
    for path in sorted(Path("nx_lpig").rglob("*.py")):
        source = path.read_text("utf-8")
        name = ".".join(path.with_suffix("").parts)
        if NATIVE_IMPORT.search(source):
            found.append(extension(name, as_cython(source, wide=False)))
        if re.search(r"^@any_width$", source, re.MULTILINE):
            found.append(extension(f"{name}_wide", as_cython(source, wide=True)))
    compiled = cythonize(
        found, compiler_directives=DIRECTIVES, shared_utility_qualified_name=shared, quiet=True
    )
    for module in compiled:
        module.optional = True  # without a C compiler, the .py files run as they are
    return compiled


setup(ext_modules=extensions(), options={"build_ext": {"parallel": os.cpu_count()}})
