"""Patterns over tokens: the tests on one token, the cascade's matcher, and multiword units.

It may import `core.tagger` and all below it.
"""
