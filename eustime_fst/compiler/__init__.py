"""Sources to nets. The only package that imports pyfoma."""
