"""Compiles what makes words: stems, continuation classes, sound rules and error rules.

It may import the modules of `grammar.compiler`, and all that they may.
"""
