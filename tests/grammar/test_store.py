"""A compiled net has one name on every platform, so that a wheel's nets serve wherever it is built."""

import os

from eustime_fst.grammar import store
from eustime_fst.grammar.sources import PACKAGE, SHIPPED, Grammar


def copy_with_crlf(paths, top, target):
    for path in filter(os.path.isfile, paths):
        copy = target / path.relative_to(top)
        copy.parent.mkdir(parents=True, exist_ok=True)
        copy.write_bytes(path.read_bytes().replace(b"\r\n", b"\n").replace(b"\n", b"\r\n"))


def test_line_ends_leave_the_grammars_hash(tmp_path):
    copy_with_crlf([*SHIPPED.glob("fst/**/*"), *SHIPPED.glob("lexicon/**/*")], SHIPPED, tmp_path)
    assert Grammar(shipped=tmp_path).fingerprint() == Grammar().fingerprint()
    with open(next(tmp_path.glob("fst/tags/*")), "ab") as file:
        file.write(b"\r\n")
    assert Grammar(shipped=tmp_path).fingerprint() != Grammar().fingerprint()


def test_line_ends_leave_the_compilers_hash(tmp_path, monkeypatch):
    digest = store._compiler_digest()
    code = [*PACKAGE.glob("grammar/compiler/**/*.py"), *(PACKAGE / name for name in store._CODE)]
    copy_with_crlf(code, PACKAGE, tmp_path)
    monkeypatch.setattr(store, "PACKAGE", tmp_path)
    assert store._compiler_digest.__wrapped__() == digest
