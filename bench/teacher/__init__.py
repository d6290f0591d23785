"""Neural taggers that label raw text for ours to learn from. They need torch and transformers."""
