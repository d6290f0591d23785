"""The libraries of the extra `documents`, imported when a file needs one."""

from __future__ import annotations

from importlib import import_module
from typing import Any

from eustime_fst.errors import InputError


def library(name: str, purpose: str) -> Any:
    try:
        return import_module(name)
    except ImportError:
        cause = f"{purpose} needs the extra 'documents': pip install 'eustime-fst[documents]'"
        raise InputError(cause) from None
