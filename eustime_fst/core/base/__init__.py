"""Memory, letters, the container of compiled files, and all that depends on the platform.

It may import `errors` alone.
"""
