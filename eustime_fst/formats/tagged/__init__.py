"""Reads back a folder that `tag` wrote, in the formats that are not input formats as they stand.

It may import the rest of `formats`, and all below it.
"""
