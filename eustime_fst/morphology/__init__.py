"""Words to readings, and back."""
