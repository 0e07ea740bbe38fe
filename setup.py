"""Compile every kernel in dirmincut/_core. The metadata is in pyproject.toml.

DIRMINCUT_CHECKED=1 builds with asserted invariants, bounds checks, AddressSanitizer and UBSan.
DIRMINCUT_ABI3=1 builds one wheel for every CPython from 3.11 on, as releases do. A
free-threaded CPython has no such interface, and gets a wheel of its own.
"""

import os
import sys
import sysconfig
from pathlib import Path

from Cython.Build import cythonize
from setuptools import Extension, setup

CHECKED = os.environ.get("DIRMINCUT_CHECKED") == "1"
ABI3 = os.environ.get("DIRMINCUT_ABI3") == "1" and not sysconfig.get_config_var("Py_GIL_DISABLED")
BUILD = f"build/{'checked' if CHECKED else 'release'}{'-abi3' if ABI3 else ''}"
SANITIZERS = ["-fsanitize=address,undefined", "-fno-sanitize-recover=all"]

if CHECKED:
    # Python's own flags include -fwrapv, which would hide signed overflow from UBSan.
    compile_flags = ["-O1", "-g", "-fno-wrapv", "-fno-omit-frame-pointer", *SANITIZERS]
    compile_flags.append("-DDMC_CHECKED=1")
else:
    # What only the invariants need is unused here.
    compile_flags = ["/O2"] if sys.platform == "win32" else ["-O3", "-g0", "-Wno-unused"]


def extension(name: str, source: str) -> Extension:
    return Extension(
        name,
        [source],
        include_dirs=["dirmincut/_core/base"],
        depends=["dirmincut/_core/base/platform.h"],
        define_macros=[("Py_LIMITED_API", "0x030B0000")] if ABI3 else [],
        py_limited_api=ABI3,
        extra_compile_args=compile_flags,
        extra_link_args=SANITIZERS if CHECKED else [],
    )


# Cython's own support code is compiled once, into this module, and not into every kernel.
SHARED = "dirmincut._core._support"
kernels = [extension(SHARED, f"{BUILD}/_support.c")] + [
    extension(".".join(source.with_suffix("").parts), source.as_posix())
    for source in sorted(Path("dirmincut/_core").glob("*/*.pyx"))
]

Path(BUILD).mkdir(parents=True, exist_ok=True)
setup(
    ext_modules=cythonize(
        kernels,
        build_dir=BUILD,
        shared_utility_qualified_name=SHARED,
        compiler_directives={
            "language_level": 3,
            "boundscheck": CHECKED,
            "initializedcheck": CHECKED,
            "wraparound": False,
            "binding": False,
            "cdivision": True,
            "auto_pickle": False,
            "freethreading_compatible": True,  # threads share only what no kernel writes to
        },
    ),
    options={
        "build": {"build_base": BUILD},
        "build_ext": {"parallel": os.cpu_count()},
        "bdist_wheel": {"py_limited_api": "cp311"} if ABI3 else {},
    },
)
