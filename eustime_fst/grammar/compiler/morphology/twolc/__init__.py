"""Two-level rules, in the notation of `hfst-twolc`. `rules.read_two_level` makes a transducer of a file.

It knows no language, and may import the modules of `grammar.compiler` and all below that.
"""
