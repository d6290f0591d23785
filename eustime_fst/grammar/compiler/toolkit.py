"""pyfoma. It has no wheels, so the package's build puts its Python modules in `_data`: see setup.py."""

from __future__ import annotations

from importlib import import_module

from eustime_fst.grammar.sources import PACKAGE

if (PACKAGE / "_data" / "pyfoma").is_dir():
    pyfoma = import_module("eustime_fst._data.pyfoma")
else:
    import pyfoma  # type: ignore[no-redef]

FST, State, algorithms = pyfoma.FST, pyfoma.State, pyfoma.algorithms
