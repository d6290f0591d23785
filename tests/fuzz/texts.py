"""Targets for what the Python API takes: texts, ready-made tokens and words, also on a small stack."""

import itertools
import pickle
import threading
from concurrent.futures import ThreadPoolExecutor
from functools import cache

from mutation import PIECES, some_text

import eustime_fst

#: Pieces that make a word's path through the nets long.
ENDINGS = "ko ko ko ren tako rako engan tikan a ak h x tasun garri -etxe 1 Q".split()


@cache
def tagger(kind="model"):
    return eustime_fst.load(layers="all", tagger=kind)


def fuzz_text(rng, rounds, folder):
    pipeline, tokens = tagger(), 0
    for _ in range(rounds):
        text = some_text(rng)
        doc, reached = pipeline(text, dct=rng.choice((None, "2024-03-13"))), 0
        for token in doc.tokens:
            assert reached <= token.start < token.end and token.text == text[token.start : token.end], repr(
                text
            )
            reached = token.end
        assert [c for c in text if c.isalnum()] == [c for t in doc.tokens for c in t.text if c.isalnum()], (
            repr(text)
        )
        pipeline.analyze(text)
        tokens += len(doc.tokens)
    return f"{tokens} tokens"


def fuzz_given_tokens(rng, rounds, folder):
    """Tokens cut anywhere, even inside a word or round nothing but spaces; now and then one does not fit."""
    refused = 0
    for _ in range(rounds):
        text = some_text(rng)
        cuts = sorted(rng.sample(range(len(text) + 1), min(rng.randrange(30), len(text) + 1)))
        spans = [span for span in itertools.pairwise(cuts) if rng.random() < 0.9]
        if rng.random() < 0.1:
            spans.insert(
                rng.randrange(len(spans) + 1), (rng.randint(-2, 300), rng.choice((0, 5, 2**31, 2**64)))
            )
        sentences = [[]]
        for span in spans:
            sentences += [[] for _ in range(rng.choice((0, 0, 0, 0, 1, 2)))]
            sentences[-1].append(span)
        document = eustime_fst.Document(text, dct="2024-03-13", sentences=sentences)
        try:
            (doc,) = tagger(rng.choice(("model", "rules"))).pipe([document])
        except eustime_fst.InputError:
            refused += 1
            continue
        assert [(token.start, token.end) for token in pickle.loads(pickle.dumps(doc)).tokens] == spans, repr(
            text
        )
        assert all(token.readings for token in doc.tokens), repr(text)
    return f"{refused} of {rounds} documents refused"


def fuzz_small_stack(rng, rounds, folder):
    """Long words, and one phrase many times over, on the 128 KB that musl gives a thread."""
    pipeline = tagger()

    def work():
        word = rng.choice(("etxe", "mendi", "Bilbo", "Qwx", "egin", "")) + "".join(
            rng.choices(ENDINGS[: rng.randrange(3, len(ENDINGS) + 1)], k=rng.randrange(70))
        )
        readings = [r for layer in (None, "variant", "guesser") for r in pipeline.analyze(word, layer)]
        for reading in readings[:5]:
            pipeline.generate(reading.analysis)
        phrase = " ".join(rng.choices([piece for piece in PIECES if piece.isalnum()], k=rng.randint(1, 4)))
        pipeline(f"{phrase} " * rng.choice((5, 70, 600)), "2024-03-13").to_dict()
        return len(readings)

    before = threading.stack_size(128 << 10)
    try:
        with ThreadPoolExecutor(1) as pool:
            return f"{sum(pool.submit(work).result() for _ in range(rounds // 10))} readings"
    finally:
        threading.stack_size(before)
