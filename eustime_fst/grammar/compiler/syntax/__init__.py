"""Compiles what reads sentences: token tests, constraint rules, cascade levels and multiword units.

It may import the modules of `grammar.compiler`, and all that they may.
"""
