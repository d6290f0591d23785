"""Finds the source files of `lexicon/` and `fst/`, and stores what they compile to.

It may import `core` and all below it.
"""
