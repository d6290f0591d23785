"""The functions that pickles of release 0.1 name, under the modules that held them then."""

from __future__ import annotations

import sys
from types import ModuleType

from eustime_fst.model import Document, Token
from eustime_fst.pipeline.blocks import Annotate
from eustime_fst.pipeline.joining import merge_tokens


def _tokens_again(annotate: Annotate, document: Document) -> list[Token]:
    return annotate([document])[0].tokens


for _module, _name, _function in (
    ("eustime_fst.parallel", "_tokens_again", _tokens_again),
    ("eustime_fst.blocks", "_merge_tokens", merge_tokens),
):
    setattr(sys.modules.setdefault(_module, ModuleType(_module)), _name, _function)
