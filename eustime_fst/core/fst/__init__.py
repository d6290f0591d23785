"""Any transducer: the net format, composing and minimising, and lookup in both directions.

It may import `core.base` and `errors` alone.
"""
