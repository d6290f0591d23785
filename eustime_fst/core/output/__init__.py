"""A tagged batch as columns, as the bytes of a format, or as `Token`s when they are asked for.

It may import the rest of `core`, and `model`.
"""
