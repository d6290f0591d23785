"""A tagged batch as bytes of JSON or CoNLL-U, or as `Token`s when they are asked for.

It may import the rest of `core`, and `model`.
"""
