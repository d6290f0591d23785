"""The tagger's weights: their file, their training, and their joining to the constraint rules.

The choosing itself is in `core.tagger`. It may import `grammar` and all below it.
"""
