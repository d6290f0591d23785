"""Events, their links and their timelines, read from the cascade's `event-` levels.

The work done for each event is native. It may import `timex` and all below it.
"""
