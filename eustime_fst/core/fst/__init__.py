"""Any transducer: the net format, AT&T text, composing and minimising, and lookup in both directions.

It may import `core.base` and `errors` alone.
"""
