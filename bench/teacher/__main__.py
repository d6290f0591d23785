"""Fine-tune the teacher on a treebank, and write its labels for raw text as CoNLL-U.

python -m bench.teacher TRAIN.conllu TEXT... --test DEV.conllu -o taught.conllu
"""

from __future__ import annotations

import argparse
import random
from collections.abc import Sequence
from pathlib import Path

import torch

from bench.teacher.choosing import choose
from bench.teacher.disguising import disguised
from bench.teacher.network import Label, Teacher
from bench.teacher.options import Sentences, pupil, tag_of, tagged, tagged_unseen
from eustime_fst import Pipeline
from eustime_fst.tagger.treebank import Gold, read_treebanks

#: A word that the teacher is less sure of keeps our tagger's answer.
SURE = 0.7
SENTENCES_AT_ONCE = 2000


def as_gold(word: Gold, label: Label) -> Gold:
    upos, *features = label[1].split()
    return word._replace(lemma=label[0], upos=upos, feats=dict(pair.split("=") for pair in features))


def as_conllu(sentence: Sequence[Gold]) -> str:
    rows = []
    for number, word in enumerate(sentence, 1):
        features = "|".join(f"{name}={value}" for name, value in word.feats.items()) or "_"
        columns = [word.form, word.lemma, word.upos, "_", features, "_", "_", "_"]
        rows.append([str(number), *columns, "_" if word.space_after else "SpaceAfter=No"])
    return "".join("\t".join(row) + "\n" for row in rows) + "\n"


def label(teacher: Teacher, ours: Pipeline, sentences: Sentences) -> list[list[Label]]:
    answers = list(tagged(ours, sentences))
    return [
        [
            (lemma, tag, chance) if chance >= SURE else (token.lemma, tag_of(token), chance)
            for token, (lemma, tag, chance) in zip(tokens, labels, strict=True)
        ]
        for tokens, labels in zip(answers, teacher.label(list(map(teacher.example, answers))), strict=True)
    ]


def report(test: Sentences, labels: Sequence[Sequence[Label]]) -> None:
    hits = [
        (tag.split()[0] == gold.upos, tag.split()[1:] == tag_of(gold).split()[1:], lemma == gold.lemma)
        for sentence, found in zip(test, labels, strict=True)
        for gold, (lemma, tag, _) in zip(sentence, found, strict=True)
    ]
    print(
        "UPOS, features, lemma:",
        *(f"{100 * sum(column) / len(hits):.2f}" for column in zip(*hits, strict=True)),
    )


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("train")
    parser.add_argument("texts", nargs="+", type=Path, help="a document a line")
    parser.add_argument("--test", required=True, help="scores the teacher; its sentences are never labelled")
    parser.add_argument("--epochs", type=int, default=5)
    parser.add_argument("--tokens", type=int, default=900_000, help="how many to label at most")
    parser.add_argument("-o", "--output", required=True, type=Path)
    options = parser.parse_args()
    random.seed(0)
    torch.manual_seed(0)
    treebank, test = read_treebanks([options.train]), read_treebanks([options.test])
    raw = choose(treebank, options.texts, test, options.tokens)
    with options.output.open("w", encoding="utf-8") as output:
        unseen, ours = tagged_unseen(treebank), pupil(treebank)
        teacher = Teacher.untrained(treebank, unseen)
        for loss in teacher.fit(treebank, [teacher.example(sentence) for sentence in unseen], options.epochs):
            print(f"loss {loss:.3f}", flush=True)
        report(test, label(teacher, ours, test))
        taught = []
        for start in range(0, len(raw), SENTENCES_AT_ONCE):
            part = raw[start : start + SENTENCES_AT_ONCE]
            taught += [
                list(map(as_gold, *pair)) for pair in zip(part, label(teacher, ours, part), strict=True)
            ]
        output.writelines(map(as_conllu, disguised(taught)))


if __name__ == "__main__":
    main()
