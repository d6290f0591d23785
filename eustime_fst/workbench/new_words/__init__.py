"""`eustime lexicon`: finds the words that the lexicon lacks, in a corpus or a dictionary.

It may import the modules of `workbench`, and all below that.
"""
