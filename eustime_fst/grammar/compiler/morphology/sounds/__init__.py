"""Reads each kind of file in `fst/phonology/` into steps, which `morphology.phonology` puts in order.

It may import `morphology.twolc`, the modules of `grammar.compiler`, and all that they may.
"""
