"""Text and tables from files as people save them: compressed, in any common encoding, from a spreadsheet.

Documents, lexicons and treebanks all need it, so it stands low: it may import `errors` alone.
"""
