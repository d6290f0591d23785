"""A word's readings: the standard, variant and guesser layers, their pruning, and the word cache.

It may import `core.fst`, `core.base`, `model` and `errors`.
"""
