from eustime_fst.core.output.flat_table import FlatTable

def csv_rows(table: FlatTable, separator: str) -> bytes:
    """A cell that starts like a formula gets an apostrophe, unless it is an aspect. A NUL becomes a space."""

def csv_section(table: FlatTable, separator: str, marked: bool) -> str:
    """The same as text. If `marked`, the sentence numbers are left to be settled, as a block's are."""
