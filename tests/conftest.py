import subprocess
import sys
from pathlib import Path

import pytest
from hypothesis import settings

import eustime_fst

settings.register_profile("repeatable", deadline=None, derandomize=True)
settings.load_profile("repeatable")


def pytest_make_parametrize_id(val, argname):
    """Packed data holds the time at which it was made, and all workers must give a test the same name."""
    return argname if isinstance(val, bytes) and b"\0" in val else None


@pytest.fixture(scope="session")
def pipeline():
    return eustime_fst.load(layers="all")


@pytest.fixture(scope="session")
def shared():
    folder = Path(__file__).parents[2] / "shared"
    if not (folder / "data").is_dir():
        pytest.skip("the evaluation data is not beside the checkout")
    return folder


@pytest.fixture(scope="session")
def eustime():
    """Runs the command as a user would."""

    def run(*arguments, stdin="", **options):
        command = [sys.executable, "-m", "eustime_fst", *map(str, arguments)]
        return subprocess.run(command, input=stdin, capture_output=True, encoding="utf-8", **options)

    return run
