"""Files written again with their variants in standard spelling, and all else as it was.

It may import the rest of `corpus` and all below it.
"""
