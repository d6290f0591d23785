"""`eustime diff`: finds what one grammar changes in another's analysis of a corpus, and counts it.

It may import the modules of `workbench`, and all below that.
"""
