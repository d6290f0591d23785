"""The pipeline inside other libraries. Each module needs the extra of its name.

It may import `corpus` and all below it.
"""
