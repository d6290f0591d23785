"""`eustime eval`: scores the pipeline on labelled treebanks and spans.

It may import `corpus` and all below it.
"""
