"""Tools for those who write grammars: build, check, explain, search, draw, export, and find new words.

It may import `corpus` and all below it.
"""
