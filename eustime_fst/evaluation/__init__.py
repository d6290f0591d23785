"""Scores the pipeline against labelled files."""
