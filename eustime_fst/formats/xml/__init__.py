"""TimeML and NAF, in and out.

It may import the rest of `formats`, and all below it.
"""
