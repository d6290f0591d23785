"""What a pipeline is made from. It is all that a pickled pipeline holds."""

from __future__ import annotations

import os
from collections.abc import Iterable
from dataclasses import dataclass

from eustime_fst.errors import near_miss
from eustime_fst.model import DEFAULT_LAYERS, LAYERS

CHOICES = {
    "prefer": ("tense", "window", "past", "future"),
    "genre": ("news", "narrative"),
    "tagger": ("model", "rules"),
    "language": ("auto", "eu"),
}


@dataclass(frozen=True)
class Settings:
    """None is the default of each."""

    lexicon: str | None = None
    grammar: str | None = None
    layers: tuple[str, ...] = DEFAULT_LAYERS
    prefer: str | None = None
    genre: str | None = None
    tagger: str | None = None
    weights: str | None = None
    language: str | None = None

    def __post_init__(self) -> None:
        for name, choices in CHOICES.items():
            if getattr(self, name) not in (None, *choices):
                raise ValueError(f"{name} is one of {', '.join(choices)}, not {getattr(self, name)!r}")


def parse_layers(layers: str | Iterable[str] | None) -> tuple[str, ...]:
    """Layers by name, in a list or with commas, in the order of the output."""
    if layers is None:
        return DEFAULT_LAYERS
    names = {name.strip().lower() for name in (layers.split(",") if isinstance(layers, str) else layers)} - {
        ""
    }
    for name in sorted(names - {"all", *LAYERS}):
        hint = near_miss(name, LAYERS) or f"; use {', '.join(LAYERS)} or all"
        raise ValueError(f"unknown layer {name!r}{hint}")
    return tuple(layer for layer in LAYERS if layer in names or "all" in names)


def make_settings(
    lexicon: str | os.PathLike[str] | None = None,
    grammar: str | os.PathLike[str] | None = None,
    layers: str | Iterable[str] | None = None,
    prefer: str | None = None,
    genre: str | None = None,
    tagger: str | None = None,
    weights: str | os.PathLike[str] | None = None,
    language: str | None = None,
) -> Settings:
    """With absolute paths, so that a pickled pipeline opens from any working directory."""
    words, folder, model = (
        None if path is None else os.path.abspath(path) for path in (lexicon, grammar, weights)
    )
    return Settings(words, folder, parse_layers(layers), prefer, genre, tagger, model, language)
