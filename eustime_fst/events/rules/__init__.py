"""Runs the event layer's grammar: the cascade's `do` lines, the word tables and the clause rules.

Of `events`, it may import the nodes and their values.
"""
