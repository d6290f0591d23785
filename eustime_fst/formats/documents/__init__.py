"""Documents with markup, read for the text that a person would read. A module a format.

It may import the rest of `formats` and all below it.
"""
