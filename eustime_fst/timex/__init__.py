"""Time expressions and signals: what the cascade's chunks mean on the calendar.

It may import `tagger` and all below it.
"""
