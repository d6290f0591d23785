"""Seeded mutation of all that the product reads. Only a result or a clear error may come of it."""

import argparse
import random
import tempfile
import time
from itertools import count
from pathlib import Path

from compiled import fuzz_nets, fuzz_weights
from documents import fuzz_documents
from files import fuzz_readers
from rules import fuzz_meanings, fuzz_sources
from texts import fuzz_given_tokens, fuzz_small_stack, fuzz_text

TARGETS = {
    target.__name__.removeprefix("fuzz_"): target
    for target in (
        fuzz_nets,
        fuzz_weights,
        fuzz_text,
        fuzz_given_tokens,
        fuzz_small_stack,
        fuzz_readers,
        fuzz_documents,
        fuzz_sources,
        fuzz_meanings,
    )
}


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--seed", type=int, default=1)
    parser.add_argument("--rounds", type=int, default=2000)
    parser.add_argument("--minutes", type=float, default=0, help="go on with the next seeds for so long")
    parser.add_argument("--only", action="append", choices=TARGETS)
    options = parser.parse_args()
    end = time.monotonic() + 60 * options.minutes
    for seed in count(options.seed):
        for name in options.only or TARGETS:
            print(f"seed {seed}, {name}: ", end="", flush=True)
            with tempfile.TemporaryDirectory() as folder:
                print(TARGETS[name](random.Random(seed), options.rounds, Path(folder)), flush=True)
        if time.monotonic() > end:
            return


if __name__ == "__main__":
    main()
