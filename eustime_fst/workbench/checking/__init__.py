"""`eustime check`: runs the examples beside the rules, and warns of likely mistakes.

It may import `workbench.explaining`, the modules of `workbench`, and all below that.
"""
