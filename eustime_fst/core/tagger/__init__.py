"""Gives each token one reading: constraint rules, the statistical chooser, and the adjuster.

It may import `core.text` and all below it.
"""
