"""The benchmark runs and reports. No speed is asserted."""

import json
import subprocess
import sys
from pathlib import Path

import pytest


def from_checkout(*arguments):
    command = [sys.executable, "-m", "bench", *map(str, arguments)]
    return subprocess.run(command, capture_output=True, text=True, cwd=Path(__file__).parents[2])


def test_a_run_on_generated_text_is_saved_and_compared(tmp_path):
    saved = tmp_path / "results.json"
    small = ("--words", 200, "--repeat", 1, "--only", "stages", "--only", "tagging")
    done = from_checkout(*small, "--json", saved, "--chart", tmp_path / "chart.png")
    assert done.returncode == 0, done.stderr
    results = {row["name"]: row for row in json.loads(saved.read_text())["results"]}
    assert len(results["resolver"]["values"]) == len(results["wc -w"]["values"]) == 1
    assert results["UDPipe 1"]["values"] == [] and "--treebank" in results["UDPipe 1"]["note"]
    assert "+0.0% (within the spread)" in from_checkout("--compare", saved, saved).stdout


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (("--net", "text.txt", "--only", "ratios"), "--net stands alone"),
        (("--word-side", "input"), "--word-side needs --net"),
        (("--json", "text.txt"), "is also an input"),
    ],
)
def test_wrong_usage(bench, arguments, message):
    done, _ = bench(*arguments, text="Kaixo.")
    assert done.exit_code == 2 and message in done.output


def test_a_text_without_words(bench):
    assert str(bench(text=" \n")[0].exception) == "text.txt: the text has no words"


def test_listing_the_commands_does_not_import_the_suite():
    script = "import sys, eustime_fst.cli.bench; print(*(m for m in sys.modules if 'benchmark.' in m))"
    done = subprocess.run([sys.executable, "-c", script], capture_output=True, text=True)
    assert done.stdout.split() == ["eustime_fst.benchmark.choices"]
