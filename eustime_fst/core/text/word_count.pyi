def count_words(text: str) -> int:
    """`len(text.split())`, with no string made."""
