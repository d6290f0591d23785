"""The native engine. It runs compiled files without the GIL, and knows no Basque.

Its folders import in this order: `output`, `patterns`, `tagger`, `text`, `analyser`, `fst`, `base`.
"""
