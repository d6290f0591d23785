"""File formats, one module each. `registry` names them; `reading` and `writing` hold what they share.

It may import `pipeline` and all below it.
"""
