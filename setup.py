"""Builds the Cython core, then compiles the grammar with it. The rest is in pyproject.toml."""

import os
import shutil
import subprocess
import sys
from pathlib import Path

from Cython.Build import cythonize
from setuptools import Extension, setup
from setuptools.command.build_ext import build_ext

DIRECTIVES = {
    "language_level": 3,
    "boundscheck": False,
    "wraparound": False,
    "cdivision": True,
    "initializedcheck": False,
    "auto_pickle": False,
    "binding": False,
}
PREBUILD = "from eustime_fst.grammar.store import prebuild; prebuild()"


class BuildCoreAndNets(build_ext):
    def finalize_options(self):
        super().finalize_options()
        self.parallel = self.parallel or os.cpu_count()

    def run(self):
        super().run()
        root = Path.cwd() if self.inplace else Path(self.build_lib).resolve()
        if not self.inplace:
            for folder in ("lexicon", "fst"):
                target = root / "eustime_fst" / "_data" / folder
                shutil.rmtree(target, ignore_errors=True)
                shutil.copytree(folder, target)
        if not os.environ.get("EUSTIME_SKIP_NETS"):
            subprocess.run([sys.executable, "-B", "-c", PREBUILD], cwd=root, check=True)


# Python's own flags usually ask for debugging information, which doubles the build's time.
FLAGS = ["-O3", "-g0", *(["-fno-plt", "-fno-semantic-interposition"] if sys.platform == "linux" else [])]
EXTENSION = Extension(
    "*", ["eustime_fst/**/*.pyx"], include_dirs=["eustime_fst/core/base"], extra_compile_args=FLAGS
)

setup(
    ext_modules=cythonize([EXTENSION], compiler_directives=DIRECTIVES, build_dir="build", quiet=True),
    cmdclass={"build_ext": BuildCoreAndNets},
)
