"""The native core. It knows no Basque."""
