"""Runs foma and HFST, to compare with."""

import shutil
import subprocess

import pytest


def needs(tool):
    return pytest.mark.skipif(shutil.which(tool) is None, reason=f"{tool} is not installed")


def run(*command, cwd, text=""):
    return subprocess.run(
        command, cwd=cwd, input=text, capture_output=True, text=True, check=True, timeout=60
    ).stdout


def _answers(output, words):
    found = {word: set() for word in words}
    for line in filter(None, output.split("\n")):
        word, answer = line.split("\t")[:2]
        if not answer.endswith("+?"):
            found[word].add(answer)
    return found


def flookup(net, words, down=False):
    return _answers(
        run("flookup", *["-i"] * down, net.name, cwd=net.parent, text="\n".join(words) + "\n"), words
    )


def hfst_lookup(net, words):
    """Downwards, as HFST applies a transducer."""
    return _answers(run("hfst-lookup", "-q", net.name, cwd=net.parent, text="\n".join(words) + "\n"), words)
