class Notes:
    """The cues, auxiliaries, noun phrases and quotations of `count` tokens."""

    def __init__(self, count: int) -> None: ...
