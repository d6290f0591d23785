"""The benchmark suite: our speed and memory, beside the tools that a user could install instead.

It may import `corpus` and all below it.
"""
