"""Builds the Cython core, then compiles the grammar with it. The rest is in pyproject.toml."""

import os
import re
import shutil
import subprocess
import sys
from importlib.metadata import distribution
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


def extension_of(source):
    name = ".".join(source.with_suffix("").parts)
    return Extension(name, [source.as_posix()], include_dirs=["eustime_fst/core/base"])


def flags(compiler):
    if compiler == "msvc":
        # setuptools asks for /O2. The generated C quotes its source, which is UTF-8.
        return ["/utf-8"]
    level = [] if re.search(r"(^|\s)-O", os.environ.get("CFLAGS", "")) else ["-O3"]
    # Python's own flags usually ask for debugging information, which doubles the build's time.
    return [*level, "-g0", *(["-fno-plt", "-fno-semantic-interposition"] if sys.platform == "linux" else [])]


def carry_pyfoma(target):
    """pyfoma has no wheels, so to depend on it would need a compiler, for a module that we never call."""
    package = distribution("pyfoma")
    notice = f"# From pyfoma {package.version}, under LICENSE. Changed: its imports name this copy.\n"
    shutil.rmtree(target, ignore_errors=True)
    for file in package.files:
        if file.parts[0] == "pyfoma" and file.suffix == ".py":
            copy = target.joinpath(*file.parts[1:])
            copy.parent.mkdir(parents=True, exist_ok=True)
            code = re.sub(r"(?m)^( *(?:from|import) )(?=pyfoma\b)", r"\1eustime_fst._data.", file.read_text())
            copy.write_bytes((notice + code).encode())
    shutil.copy(next(file for file in package.files if file.name == "LICENSE").locate(), target)


class BuildCoreAndNets(build_ext):
    def finalize_options(self):
        super().finalize_options()
        self.parallel = self.parallel or min(os.cpu_count() or 1, 16)

    def build_extensions(self):
        # Not before now, so that making an sdist or reading the metadata translates nothing.
        options = {"compiler_directives": DIRECTIVES, "build_dir": "build", "quiet": True}
        translated = {
            each.name: each for each in cythonize(self.extensions, nthreads=self.parallel, **options)
        }
        for extension in self.extensions:
            done = translated[extension.name]
            extension.sources, extension.depends = done.sources, done.depends
            extension.extra_compile_args = flags(self.compiler.compiler_type)
        if not getattr(self.compiler, "initialized", True):
            self.compiler.initialize()  # MSVC, or every thread would look for it at once
        super().build_extensions()

    def run(self):
        super().run()
        root = Path.cwd() if self.inplace else Path(self.build_lib).resolve()
        data = root / "eustime_fst" / "_data"
        carry_pyfoma(data / "pyfoma")
        if not self.inplace:
            for folder in ("lexicon", "fst"):
                shutil.rmtree(data / folder, ignore_errors=True)
                shutil.copytree(folder, data / folder)
        if not os.environ.get("EUSTIME_SKIP_NETS"):
            subprocess.run([sys.executable, "-B", "-c", PREBUILD], cwd=root, check=True)


if __name__ == "__main__":  # Cython's processes may import this file again
    setup(
        ext_modules=[extension_of(path) for path in sorted(Path("eustime_fst").rglob("*.pyx"))],
        cmdclass={"build_ext": BuildCoreAndNets},
    )
