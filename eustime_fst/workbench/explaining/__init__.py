"""`eustime explain`: follows a word or a sentence through the rules' sources.

It may import the modules of `workbench`, and all below that.
"""
