"""Finite-state morphological analysis and temporal tagging of Basque."""
