"""Reads across a document's sentences: when each event happened, and who it is about.

It may import the clauses, mentions and times of `events`, and all below them.
"""
