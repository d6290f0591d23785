"""Cuts texts into tokens and sentences, and holds many of them as a batch of arrays.

It may import `core.analyser` and all below it.
"""
