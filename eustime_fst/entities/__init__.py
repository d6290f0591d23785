"""Named entities: their spans, their types and their names.

The work done for each word and each name is native. It may import `tagger` and all below it.
"""
