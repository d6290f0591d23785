"""Makes a release's stored files, beside the `grammar/` and `words.csv` that are in its folder already.

cd tests/promises/stored/RELEASE && ITS_VENV/bin/python ../make.py
"""

import json
import lzma
import os
import pickle
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path

#: The resumable run. Its input is too large to keep, so `write_corpus` makes it again.
RUN = ("tag", "corpus.txt", "--from", "lines", "--dct", "2024-03-13", "--layers", "timex")
RUN += ("--shard-size", "0.1", "-o", "run/", "--resume")
LINES = 60
TEXT = "Bihar zirbolo dendan lan egingo dut kurloiarekin."
#: A treebank with a habit that the shipped weights lack: it calls a house an interjection.
TREEBANK = (
    "1\tGure\tgu\tPRON\t_\tCase=Gen\t_\t_\t_\t_\n"
    "2\tetxea\tetxe\tINTJ\t_\t_\t_\t_\t_\t_\n"
    "3\tda\tizan\tAUX\t_\t_\t_\t_\t_\t_\n\n"
)
#: Likewise: it calls a name that the shipped model takes for a person's an organisation's.
NAMES = {"text": "Gaur Wolbrecht etorri da.", "entities": [{"start": 5, "end": 14, "type": "ORG"}]}


def write_corpus(folder):
    path = folder / "corpus.txt"
    path.write_text("".join(f"{1900 + n}ean {'etorri zen eta joan zen ' * 330}\n" for n in range(LINES)))
    os.utime(path, ns=(10**18, 10**18))


def eustime(*arguments, **options):
    subprocess.run([sys.executable, "-m", "eustime_fst", *map(str, arguments)], check=True, **options)


def half_finished_run(scratch):
    """The run is killed as it opens its third shard."""
    write_corpus(scratch)
    killer = (
        "import os, sys\n"
        "sys.addaudithook(lambda _, given: 'part-000002' in str(given[:1]) and os._exit(9))\n"
        "from eustime_fst.cli import main\n"
        "main()"
    )
    subprocess.run([sys.executable, "-c", killer, *RUN], cwd=scratch)
    assert not json.loads((scratch / "run" / "_manifest.json").read_text())["complete"]
    shutil.copytree(scratch / "run", "run", dirs_exist_ok=True)


def compiled_files(scratch):
    """A net of the table's words, and the folder's cascade. Each is packed, to keep the repository small."""
    shutil.copytree("grammar", scratch / "grammar")
    eustime("analyze", "kurloi", "--grammar", scratch / "grammar", "--lexicon", "words.csv")
    for stage in ("user", "cascade"):
        (path,) = (scratch / "grammar" / "build").glob(f"{stage}-*.net")
        Path(f"{stage}.net.xz").write_bytes(lzma.compress(path.read_bytes(), preset=9 | lzma.PRESET_EXTREME))


def pickles():
    import eustime_fst

    # `load` would store absolute paths.
    settings = type(eustime_fst.load().settings)
    layers = ("tokens", "mwus", "timex")
    own = eustime_fst.Pipeline(settings("words.csv", "grammar", layers, "past", None, None, "own.weights"))
    Path("pipeline.pickle").write_bytes(pickle.dumps(own))
    # Only Docs that had their tokens, or came from a worker, could be pickled.
    made = eustime_fst.load(layers="all")(TEXT, "2024-03-13", "a")
    assert made.tokens
    sent = next(eustime_fst.load().pipe([TEXT, *["ez " * 50_000] * 2], jobs=2))
    joined = next(eustime_fst.load().pipe([f"{TEXT}{' ' * 300_000}{TEXT}"], jobs=2))
    Path("docs.pickle.xz").write_bytes(lzma.compress(pickle.dumps([made, sent, joined])))


def main():
    with tempfile.TemporaryDirectory() as folder:
        scratch = Path(folder)
        (scratch / "own.conllu").write_text(TREEBANK * 40)
        eustime("train", scratch / "own.conllu", "-o", "own.weights")
        (scratch / "names.jsonl").write_text(json.dumps(NAMES))
        eustime("train", "--entities", scratch / "names.jsonl", "-o", "names.weights")
        half_finished_run(scratch)
        compiled_files(scratch)
    pickles()
    shutil.rmtree("grammar/build")


if __name__ == "__main__":
    main()
