"""Measurements for those who change the project. `python -m bench` is `eustime bench`."""
