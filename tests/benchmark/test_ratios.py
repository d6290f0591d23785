"""The rows against Apertium. No speed is asserted."""

import pytest

from eustime_fst.benchmark import peers, ratios
from eustime_fst.benchmark.choices import ROWS, Choices
from eustime_fst.benchmark.measure import Bench, Job

TEXT = "Atzo etorri zen.\n\nBihar joango da etxera.\nGaur ez.\nIaz bai.\nEtzi arte.\n"


@pytest.mark.skipif(peers.apertium_analyser() is None, reason="apertium-eu-es is not installed")
def test_each_row_is_a_ratio_to_one_timing_of_the_peer(bench):
    _, rows = bench("--only", "ratios", "--peer-every", 2, text=TEXT)
    peer = rows[ratios.PEER]
    assert peer["note"] == "7 words, 1 line in 2, scaled to all"
    assert rows["eustime tag --to naf"]["note"] == "5 words, 1 line in 4"
    for row in ROWS.values():
        ours = rows[f"eustime {row.title}"]
        if "pyarrow" not in ours["note"]:
            assert rows[row.title]["values"] == [ours["median"] / peer["median"]] and ours["megabytes"]


def test_a_failed_row_is_reported_and_a_missing_peer_skipped(bench, monkeypatch):
    monkeypatch.setenv("PATH", "")
    monkeypatch.setattr(ratios, "_LEMMAS", "raise SystemExit('no lemmas')")
    monkeypatch.setattr(ratios, "find_spec", lambda name: None)
    done, rows = bench("--only=ratios", "--row=lemmas", "--row=cg", "--row=parquet", text=TEXT)
    assert done.exit_code == 1 and "FAILED" in done.output and "no lemmas" in done.output
    assert rows["eustime tag --to cg"]["values"] and "apt install" in rows["tag --to cg"]["note"]
    assert "eustime-fst[parquet]" in rows[ROWS["parquet"].title]["note"]


def test_two_jobs_and_ten_times_the_text(bench):
    done, rows = bench("--only=jobs", "--only=tenfold", "--row=jsonl", text=TEXT)
    assert done.exit_code == 0 and rows["tag --to jsonl"]["megabytes"]
    jobs = rows["--jobs 2 against one job"]
    assert jobs["values"] or jobs["note"] == "it needs two cores"


def test_jobs_take_turns_as_often_as_asked(tmp_path, monkeypatch):
    monkeypatch.setattr("eustime_fst.benchmark.measure.PATIENCE", 0)
    log = tmp_path / "log"
    jobs = {name: Job(["sh", "-c", f'printf {name} >> "$0"', log]) for name in "ab"}
    Bench(log, 1, tmp_path, Choices(repeat=3)).in_turns(jobs)
    assert log.read_text() == "ababab"
