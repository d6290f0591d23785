"""Seeded mutation of all that the core and the compiler parse. Only a clear error may result."""

import argparse
import random
import tempfile
from pathlib import Path

import toy

import eustime_fst
from eustime_fst import cascade
from eustime_fst.core import container, net
from eustime_fst.core.batch import Batch
from eustime_fst.core.layers import Layers
from eustime_fst.core.mwus import find_mwus
from eustime_fst.core.words import Vocabulary

SAMPLE = "2 etxetik 3 hiri zuhaitz: Uritik, zuaitzetik łódźko gizona!"
PIECES = [
    *".,:;-/%@#'\"()[]?!_+ \t\r\n\0",
    *"\xad\xa0\u0301\u2010\u2019\u2026\u200b\u2029\ufb01\ud800\U0001f600\U000f0001",
    *"1993 18:43 XX III eko ean www. https:// a@b etab. K.a. J. ... -\n etxe Bilbo EHU ren ñ İ ß".split(" "),
    *"atzo bihar martxoaren 13an egin du ez zuen behar lan arte baino lehen bi ordu eta erdi".split(),
    *" " * 30,
    "a" * 130,
    "9" * 40,
]
SYNTAX = [
    *"[]<>(){}|*+?!@$%#:;=`\"'\\\t\n -._0",
    "\n  ",
    "->",
    "rule ",
    "LEXICON ",
    "@R.",
    "$^rewrite(",
    "\xff",
    "any ",
]


def mutated(data, rng):
    data = bytearray(data)
    for _ in range(rng.choice((1, 1, 2, 8))):
        at = rng.randrange(len(data) + 1)
        how = rng.random()
        if how < 0.05:
            del data[at:]
        elif how < 0.1:
            data[at:at] = rng.randbytes(rng.choice((1, 4, 16)))
        elif at < len(data):
            data[at] = rng.choice((0, 1, 2, 3, 0x7F, 0x80, 0xFF, (data[at] + 1) % 256, rng.randrange(256)))
    return bytes(data)


def fuzz_nets(rng, rounds, folder):
    """Damage behind the checksum, where only the loaders' own checks stand in the way."""
    store = toy.store(folder)
    kinds = dict.fromkeys(("standard", "variant", "guesser"), net) | {"cascade": cascade}
    whole = {
        stage: container.read(store.path(stage), kind.KIND, kind.VERSION) for stage, kind in kinds.items()
    }
    accepted = 0
    for _ in range(rounds * 10):
        # Each section is an allocation of its own, so that a read past its end is caught.
        files = {stage: {name: bytes(view) for name, view in file.items()} for stage, file in whole.items()}
        sections = files[rng.choice(list(files))]
        name = rng.choice(list(sections))
        sections[name] = mutated(sections[name], rng)
        try:
            rules = files.pop("cascade")
            loaded, tests, patterns = cascade.open_cascade(rules, store.grammar)
            nets = [net.Net(file) for file in files.values()]
            batch = Batch(Vocabulary(Layers(tests, *nets)), patterns, [SAMPLE])
            nets[0].generate("etxe+N+GEL+ABL")
            batch.make_tokens(0)
            find_mwus(cascade.open_units(rules, tests), batch)
            for level in loaded.levels.values():
                for match in batch.matches(level):
                    assert len(match.parts) + len(match.captures) < 1000
            accepted += 1
        except eustime_fst.NetError:
            continue
    assert 0 < accepted < rounds * 10
    return f"{accepted} of {rounds * 10} damaged files still loaded"


def fuzz_text(rng, rounds, folder):
    pipeline, tokens = eustime_fst.load(layers="all"), 0
    for _ in range(rounds):
        text = "".join(rng.choices(PIECES, k=rng.randrange(40)))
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


def fuzz_sources(rng, rounds, folder):
    refused = 0
    for _ in range(rounds // 4):
        name = rng.choice(list(toy.FILES))
        source = toy.FILES[name]
        at = rng.randrange(len(source))
        source = source[:at] + rng.choice(("", rng.choice(SYNTAX))) + source[at + rng.choice((0, 1, 1, 5)) :]
        try:
            toy.engine(folder, {name: source}).batch([eustime_fst.Document(SAMPLE)]).make_tokens(0)
        except eustime_fst.GrammarError:
            refused += 1
        except Exception as error:
            error.add_note(f"in {name}:\n{source}")
            raise
    assert 0 < refused < rounds // 4
    return f"{refused} of {rounds // 4} grammars refused"


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--seed", type=int, default=1)
    parser.add_argument("--rounds", type=int, default=2000)
    options = parser.parse_args()
    for target in (fuzz_nets, fuzz_text, fuzz_sources):
        with tempfile.TemporaryDirectory() as folder:
            print(
                f"{target.__name__}: {target(random.Random(options.seed), options.rounds, Path(folder))}",
                flush=True,
            )


if __name__ == "__main__":
    main()
