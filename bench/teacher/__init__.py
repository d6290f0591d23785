"""A neural tagger that labels raw text for ours to learn from. It needs torch and transformers."""
