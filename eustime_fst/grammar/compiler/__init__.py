"""Sources to compiled files. It is the only importer of pyfoma, and tagging never loads it.

It may import `grammar.sources`, `grammar.compiled_cascade`, and all below `grammar`.
"""
