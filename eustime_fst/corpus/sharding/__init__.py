"""A run into a folder of shards: in parts that any process can read and write alone, and resumable.

It may import the rest of `corpus` and all below it.
"""
