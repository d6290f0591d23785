"""Fine-tune a teacher on labelled names, and write its labels for raw text as JSONL.

python -m bench.teacher.names TRAIN.jsonl TEXT... --test DEV.jsonl -o taught.jsonl
"""

from __future__ import annotations

import argparse
import random
from collections.abc import Sequence
from pathlib import Path

import torch

from bench.teacher.name_network import NameTeacher
from bench.teacher.name_sentences import Sentence, labelled, unlabelled

#: A sentence is left out if the teacher is less sure of any of its words.
SURE = 0.5
SENTENCES_AT_ONCE = 2000


def typed_f1(teacher: NameTeacher, test: Sequence[Sentence]) -> float:
    pairs = [
        (set(gold.names), set(found.names))
        for gold, (found, _) in zip(test, teacher.label(test), strict=True)
    ]
    return 200 * sum(len(gold & found) for gold, found in pairs) / sum(len(a) + len(b) for a, b in pairs)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("train", type=Path)
    parser.add_argument("texts", nargs="+", type=Path, help="a document a line")
    parser.add_argument(
        "--test",
        required=True,
        action="append",
        type=Path,
        help="scores the teacher; its sentences are never labelled",
    )
    parser.add_argument("--epochs", type=int, default=6)
    parser.add_argument("--tokens", type=int, default=150_000, help="how many of each text to label")
    parser.add_argument("-o", "--output", required=True, type=Path)
    options = parser.parse_args()
    random.seed(0)
    torch.manual_seed(0)
    train, tests = labelled(options.train), [labelled(path) for path in options.test]
    barred = [sentence for part in (train, *tests) for sentence in part]
    with options.output.open("w", encoding="utf-8") as output:
        teacher = NameTeacher(train)
        for loss in teacher.fit(train, options.epochs):
            print(f"loss {loss:.3f}", flush=True)
        for path, test in zip(options.test, tests, strict=True):
            print(f"{path.name}: typed F1 {typed_f1(teacher, test):.2f}", flush=True)
        for path in options.texts:
            raw = unlabelled(path, barred, options.tokens)
            for start in range(0, len(raw), SENTENCES_AT_ONCE):
                found = teacher.label(raw[start : start + SENTENCES_AT_ONCE])
                output.writelines(sentence.as_jsonl() for sentence, chance in found if chance >= SURE)


if __name__ == "__main__":
    main()
