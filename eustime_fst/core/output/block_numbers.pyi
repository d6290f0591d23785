def settle(section: bytes, before: dict[str, int]) -> bytes:
    """Between two bytes FF stand a kind's letter and a number, to which `before` has what to add."""
