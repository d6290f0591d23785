"""`eustime normalize` changes the variants that are safe, and nothing else."""

import gzip
import json

import pytest
from click.testing import CliRunner

from eustime_fst.cli import eustime
from eustime_fst.pipeline import blocks

OLD, NEW = "Nere laguna etxetikan dator", "Nire laguna etxetik dator"


@pytest.fixture
def run(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr("eustime_fst.cli.normalize.calm_collector", lambda: None)
    monkeypatch.setattr("eustime_fst.cli.normalize.stop_cleanly", lambda: None)

    def invoke(*arguments, stdin=None, status=0, **files):
        for name, content in files.items():
            path = tmp_path / name.replace("__", "/").replace("_", ".")
            path.parent.mkdir(exist_ok=True)
            path.write_bytes(content if isinstance(content, bytes) else content.encode())
        result = CliRunner().invoke(eustime, ["normalize", *arguments], stdin, catch_exceptions=False)
        assert result.exit_code == status, result.output
        return result.stdout_bytes.decode(), result.stderr

    return invoke


@pytest.mark.parametrize("options", [(), ("--from", "lines")])
def test_all_else_stays(run, options):
    text = "\ufeff  {},\t\tta 😀\r\n\r\nzer egin {}?\rBihar\u00a0{}"
    found, _ = run(*options, stdin=text.format(OLD, "dezu", "eztakit").encode())
    assert found == text.format(NEW, "duzu", "ez dakit").replace("\tta", "\teta")


def test_other_encodings_become_utf8(run):
    for encoding in ("cp1252", "utf-16"):
        assert run(stdin=f"{OLD} Iruñera.".encode(encoding))[0] == f"{NEW} Iruñera."
    assert run(stdin=b"") == ("", "")


def test_a_record_keeps_its_other_keys_and_its_escapes(run):
    line = '{"title":"%s", "n": 1.50,  "text":"%s"}\r\n\n{"text": "\\ud83d\\ude00\\n\\"Bai\\" \\u00f1 %s"}'
    assert run("a.jsonl", a_jsonl=line % (OLD, OLD, "dezu"))[0] == line % (OLD, NEW, "duzu")
    nested = json.dumps({"post": {"Body": OLD}, "text": OLD})
    found = json.loads(run("--text-column", "post.body", stdin=nested)[0])
    assert found == {"post": {"Body": NEW}, "text": OLD}


def test_a_bad_record_is_reported_and_copied(run):
    lines = f'{{"text": "{OLD}\n{{"body": "dezu"}}\n{{"text": 3}}\n{{"text": null}}\n{{"text": "%s"}}\n'
    found, messages = run("a.jsonl", a_jsonl=lines % OLD, status=1)
    assert found == lines % NEW
    assert [line.split(": ")[0] for line in messages.splitlines()] == ["a.jsonl:1", "a.jsonl:2", "a.jsonl:3"]


def test_a_table_keeps_its_other_cells_and_its_quoting(run):
    table = (
        'Nere mezuak\r\n\r\ntitle;Text;n\r\n{0};{1};007\r\n\r\n"x";"""Bai"";ez.\n{1}";=1\r\na;b;c;d\r\ny;{1}'
    )
    found, messages = run("a.csv", a_csv=table.format(OLD, OLD), status=1)
    assert found == table.format(OLD, NEW)
    assert messages.startswith("a.csv:8: 4 cells")
    assert run("a.tsv", a_tsv=f'text\tn\n"Bai", {OLD.lower()}\t1\n')[0].count(NEW.lower()) == 1
    assert "--text-column" in run("b.csv", b_csv="body,n\nx,1\n", status=1)[1]


def test_a_folder_is_mirrored(run, tmp_path):
    files = {"in__a_txt": OLD, "in__b_csv": f"text\n{OLD}\n", "in__c_txt_gz": gzip.compress(OLD.encode())}
    _, messages = run("in", "-o", "out/", **files, in__d_html="<html><p>dezu</p></html>", status=1)
    assert sorted(path.name for path in (tmp_path / "out").iterdir()) == ["a.txt", "b.csv", "c.txt.gz"]
    assert (tmp_path / "out/b.csv").read_text() == f"text\n{NEW}\n"
    assert gzip.decompress((tmp_path / "out/c.txt.gz").read_bytes()).decode() == NEW
    assert "d.html: this is html" in messages and "6 words changed" in messages


def test_files_follow_one_another(run):
    assert run("a.txt", "b.txt", a_txt=OLD, b_txt="\ufeff" + OLD)[0] == f"{NEW}\n{NEW}"
    assert "write to a folder" in run("a.txt", "c.csv", c_csv="text\nx\n", status=1)[1]


@pytest.mark.parametrize(
    "arguments",
    [
        "a.txt -o a.txt",
        "a.txt -o .",
        "a.txt -o b.jsonl",
        "a.txt -o b.pdf",
        "a.csv -o b.tsv",
        "a.txt in/a.txt -o out/",
        "--text x -o out/",
    ],
)
def test_an_output_that_would_mislead_or_destroy_is_refused(run, tmp_path, arguments):
    run(*arguments.split(), a_txt=OLD, a_csv="text\nx\n", in__a_txt="", status=2)
    assert sorted(path.name for path in tmp_path.iterdir()) == ["a.csv", "a.txt", "in"]
    assert (tmp_path / "a.txt").read_text() == OLD


def test_a_file_that_breaks_off_leaves_the_old_output(run, tmp_path):
    run("a.txt.gz", "-o", "b.txt", a_txt_gz=gzip.compress(OLD.encode() * 99)[:-20], b_txt="old", status=1)
    assert (tmp_path / "b.txt").read_text() == "old"
    assert "one object a line" in run("a.json", a_json='[{"text": "x"}]', status=1)[1]


def test_long_input_on_several_cores(run, monkeypatch):
    monkeypatch.setattr(blocks, "BLOCK", 400)
    monkeypatch.setattr(blocks, "BATCH", 200)
    assert run("-j", "2", stdin=f"{OLD}.\n" * 60)[0] == f"{NEW}.\n" * 60
    record = json.dumps({"text": f"{OLD}. " * 60})
    assert run("--from", "jsonl", stdin=record)[0] == record.replace(OLD, NEW)


def test_a_users_grammar_keeps_a_spelling(run, tmp_path):
    (tmp_path / "own").mkdir()
    table = {"own__lexicon__kept-spellings-own_tsv": "written\nnere*\n"}
    assert run("--grammar", "own", "--text", OLD, **table)[0] == "Nere laguna etxetik dator\n"
