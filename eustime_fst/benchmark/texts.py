"""Text generated from a grammar or a net, for when the user names none."""

from __future__ import annotations

import random
import re
from collections import Counter
from itertools import accumulate

from eustime_fst.core.fst.net import RESERVED, Net
from eustime_fst.errors import InputError
from eustime_fst.grammar.source_files import read_source
from eustime_fst.pipeline import Pipeline

VOCABULARY = 150_000


def _random_form(net: Net, rng: random.Random) -> str:
    """A walk through the net that prefers to stop early, as real words do."""
    state, letters = 0, list[str]()
    while not net.is_final(state) or rng.random() < 0.3:
        arcs = net.transitions(state)
        if not arcs or len(letters) > 40:
            break
        _, lower, state = rng.choice(arcs)
        if lower >= len(RESERVED):
            letters.append(net.symbols[lower])
    return "".join(letters)


def _zipf(ranked: list[str], words: int, rng: random.Random) -> list[str]:
    weights = list(accumulate(1 / rank for rank in range(1, len(ranked) + 1)))
    return rng.choices(ranked, cum_weights=weights, k=words)


def net_text(net: Net, words: int, seed: int = 1) -> str:
    """Random forms of any net, one a line. The shortest are the commonest."""
    rng = random.Random(seed)
    forms = {_random_form(net, rng) for _ in range(min(VOCABULARY, words))}
    ranked = sorted((form for form in forms if form.split() == [form]), key=lambda form: (len(form), form))
    if not ranked:
        raise InputError("no words could be generated from the net; name a text to measure it on")
    return "".join(f"{word}\n" for word in _zipf(ranked, words, rng))


def zipf_text(pipeline: Pipeline, words: int, seed: int = 1) -> str:
    """Lines of sentences in which a word's frequency is the inverse of its rank.

    The words of the rules' examples rank first, which gives the text auxiliaries and time words; then come
    random forms of the standard net, shortest first.
    """
    rng, net = random.Random(seed), pipeline.engine.nets["standard"]
    lines = (line for path in pipeline.grammar.files("fst/*.rules") for line in read_source(path))
    examples = " ".join(
        found[1] for line in lines if (found := re.match(r"\s+(?:yes|no) +([A-Z\[][^>]*)", line))
    )
    common = [word for word, _ in Counter(re.findall(r"\b[a-zñ]{2,}\b", examples)).most_common()]
    forms = {_random_form(net, rng) for _ in range(min(VOCABULARY, words))}
    ranked = common + sorted(
        (form for form in forms if form.isalpha() and len(form) > 3), key=lambda f: (len(f), f)
    )
    stream = _zipf(ranked, words, rng)
    sentences, at = [], 0
    while at < words:
        sentence = " ".join(stream[at : (at := at + rng.randint(5, 20))])
        sentences.append(sentence[0].upper() + sentence[1:] + rng.choice((". ", ". ", ".\n")))
    return "".join(sentences).rstrip() + "\n"
