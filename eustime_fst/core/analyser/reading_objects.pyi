#: What a reading's `layer` can be.
READING_LAYERS: tuple[str, ...]
