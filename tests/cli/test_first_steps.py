"""What a newcomer tries either works, or says what to do instead."""

import gzip
import json
import zipfile
from pathlib import Path

import pytest
from click.testing import CliRunner

from eustime_fst.cli import eustime

LEXC = "Multichar_Symbols +Pl\nLEXICON Root\ncat # ;\ncat+Pl:cats # ;\n"


@pytest.fixture
def run(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    return lambda *arguments: CliRunner().invoke(eustime, arguments)


def test_the_list_of_commands_cuts_no_summary_short(run):
    assert [line for line in run("--help").stdout.splitlines()[1:] if line.endswith("...")] == []


@pytest.mark.parametrize("given", [["folder"], ["folder.zip"], ["folder", "-o", "shards/"]], ids=" ".join)
def test_what_windows_and_office_leave_in_a_folder_is_no_document(run, given):
    Path("folder").mkdir()
    with zipfile.ZipFile("folder.zip", "w") as archive:
        for name in ("a.txt", "~$report.docx", "Thumbs.db", "desktop.ini"):
            Path("folder", name).write_text("Atzo")
            archive.writestr(name, "Atzo")
    done = run("tag", *given)
    written = done.stdout or "".join(path.read_text() for path in Path("shards").glob("part-*"))
    assert (done.exit_code, [json.loads(line)["id"][-5:] for line in written.splitlines()]) == (0, ["a.txt"])
    assert "Atzo" in run("tag", "folder/desktop.ini").stdout


def test_a_sentence_in_place_of_a_file_is_pointed_to_text(run):
    assert "give it with --text" in run("tag", "Atzo etorri zen.").stderr
    assert "--text" not in run("tag", "my notes.txt").stderr


def test_a_file_in_place_of_a_word_is_pointed_to_tag(run):
    Path("etxe").mkdir()
    Path("etxe/a.txt").write_text("Atzo")
    assert "eustime tag etxe/a.txt --layers tokens" in run("analyze", "etxe/a.txt").stderr
    done = run("analyze", "etxe", ".", "/")
    assert (done.stderr, done.stdout.count("\n")) == ("", 3)


def test_the_summary_counts_times_only_if_they_were_sought(run):
    assert "0 time expressions" in run("tag", "--text", "Etxea", "--progress").stderr
    assert "1 word in" in run("tag", "--text", "Atzo", "--layers", "tokens", "--progress").stderr


def test_an_empty_timeline_says_so(run):
    assert (
        run("timeline", "--text", "Ane etorri da.", "--who", "Jon", "--to", "pretty").stdout == "No events.\n"
    )


@pytest.mark.parametrize(
    "command", [["analyze", "--lexicon"], ["analyze", "--grammar"], ["check"]], ids=" ".join
)
def test_a_lexc_file_is_told_where_it_belongs(run, command):
    Path("a.lexc").write_text(LEXC)
    done = run(*command, "a.lexc")
    assert done.exit_code == 2 and "a.lexc is a lexc file; compile it alone" in done.stderr


@pytest.mark.parametrize(
    ("name", "content", "for_analyze", "for_bench"),
    [
        ("a.foma", gzip.compress(b"##foma-net 1.0##\n"), "foma's own format; compile", "`write att`"),
        ("a.hfst", b"HFST\0\x37\0\0version\0", "HFST's own format; compile", "`hfst-fst2txt`"),
        ("a.lexc", LEXC.encode(), "a source file; compile it", "a source file; compile it"),
        ("a.att", b"0\t1\ta\ta\n1\theavy\n", "AT&T text, which only bench reads", "is not a weight"),
    ],
    ids=["foma", "hfst", "lexc", "att"],
)
def test_another_tools_file_is_named_with_the_way_on(run, name, content, for_analyze, for_bench):
    Path(name).write_bytes(content)
    assert for_analyze in str(run("analyze", "--net", name, "a").exception)
    assert for_bench in str(run("bench", "--net", name).exception)


def test_a_built_net_is_exported_and_timed(run, monkeypatch):
    monkeypatch.setenv("PATH", "")
    monkeypatch.setattr("eustime_fst.benchmark.report.chart", lambda *_: None)
    Path("a.lexc").write_text(LEXC)
    Path("a.txt").write_text("cats dogs")
    assert run("build", "a.lexc", "-o", "a.net").exit_code == 0
    assert "\t+Pl\ts\n" in run("export", "--net", "a.net").stdout
    for wrong in (["--layer", "standard"], ["-o", "a.net"]):
        assert run("export", "--net", "a.net", *wrong).exit_code == 2
    done = run("bench", "a.txt", "--net", "a.net", "--repeat", "1")
    assert "the results are in bench-results.json" in done.stderr
    rows = {
        row["name"]: row["values"] for row in json.loads(Path("bench-results.json").read_text())["results"]
    }
    assert rows["distinct words that it knows"] == [50]


def test_normalize_calls_a_word_file_an_office_file(run):
    done = run("normalize", str(Path(__file__).parents[1] / "formats/documents/samples/report.docx"))
    assert done.exit_code == 1 and "an office file" in done.stderr
