"""Which events a timeline keeps, and which of them are reports of one event.

It may import `events` and all below it.
"""
