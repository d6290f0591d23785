"""The benchmark runs and reports. No speed is asserted."""

import json
import subprocess
import sys
from pathlib import Path


def bench(*arguments):
    command = [sys.executable, "-m", "bench", *map(str, arguments)]
    return subprocess.run(command, capture_output=True, text=True, cwd=Path(__file__).parents[1])


def test_a_run_on_generated_text_is_saved_and_compared(tmp_path):
    saved = tmp_path / "results.json"
    small = ("--words", 1000, "--repeat", 2, "--only", "stages", "--only", "tagging")
    done = bench(*small, "--json", saved, "--chart", tmp_path / "chart.png")
    assert done.returncode == 0, done.stderr
    results = {row["name"]: row for row in json.loads(saved.read_text())["results"]}
    assert len(results["resolver"]["values"]) == len(results["wc -w"]["values"]) == 2
    assert results["UDPipe 1"]["values"] == [] and "--treebank" in results["UDPipe 1"]["note"]
    assert "+0.0% (within the spread)" in bench("--compare", saved, saved).stdout
