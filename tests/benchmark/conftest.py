import json
import sys

import pytest
from click.testing import CliRunner

from eustime_fst.cli.bench import command


@pytest.fixture
def bench(tmp_path, monkeypatch):
    """Runs the command in an empty folder with no chart library, and gives its saved rows by name too."""
    monkeypatch.chdir(tmp_path)
    monkeypatch.setitem(sys.modules, "matplotlib.figure", None)

    def run(*arguments, text=None):
        if text is not None:
            (tmp_path / "text.txt").write_text(text, encoding="utf-8")
            arguments = ("text.txt", *arguments)
        done = CliRunner().invoke(command, ["--repeat", "1", *map(str, arguments)])
        saved = tmp_path / "bench-results.json"
        rows = json.loads(saved.read_text())["results"] if saved.exists() else []
        return done, {row["name"]: row for row in rows}

    return run
