"""Targets for damaged compiled files: behind the checksum, only the loaders' own checks stand in the way."""

import zlib

import toy
from mutation import SAMPLE, mutated

import eustime_fst
from eustime_fst.core.analyser.layers import Analyser
from eustime_fst.core.analyser.word_cache import WordCache
from eustime_fst.core.base import container
from eustime_fst.core.fst import net
from eustime_fst.core.output.token_columns import TokenColumns
from eustime_fst.core.patterns.chunks import ChunkedBatch
from eustime_fst.core.patterns.unit_results import find_mwus
from eustime_fst.grammar import compiled_cascade
from eustime_fst.pipeline.engine import Engine
from eustime_fst.pipeline.token_source import TokenSource
from eustime_fst.tagger import weights


def fuzz_nets(rng, rounds, folder):
    store = toy.store(folder)
    kinds = dict.fromkeys(("standard", "variant", "guesser"), net) | {"cascade": compiled_cascade}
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
            loaded, tests, patterns = compiled_cascade.open_cascade(rules, store.grammar)
            nets = [net.Net(file) for file in files.values()]
            batch = ChunkedBatch(WordCache(Analyser(tests, *nets)), patterns, [SAMPLE])
            nets[0].generate("etxe+N+GEL+ABL")
            TokenColumns(batch, 0)()
            find_mwus(compiled_cascade.open_units(rules, tests), batch)
            for level in loaded.levels.values():
                for match in batch.matches(level):
                    assert len(match.parts) + len(match.captures) < 1000
            accepted += 1
        except eustime_fst.NetError:
            continue
    assert 0 < accepted < rounds * 10
    return f"{accepted} of {rounds * 10} damaged files still loaded"


def fuzz_weights(rng, rounds, folder):
    store, accepted = toy.store(folder), 0
    packed = container.unpack(weights.SHIPPED.read_bytes(), weights.KIND, weights.VERSION)
    whole = {name: zlib.decompress(section) for name, section in packed.items()}
    for _ in range(rounds // 20):
        name = rng.choice(["edits", "edits", *whole])
        try:
            damaged = weights.Weights(packed | {name: zlib.compress(mutated(whole[name], rng), 0)})
            assert TokenSource(Engine(store, None, damaged), eustime_fst.Document(SAMPLE))()
            accepted += 1
        except eustime_fst.NetError:
            continue
    return f"{accepted} of {rounds // 20} damaged weights still loaded"
