import pytest

import eustime_fst


def test_a_year_in_braces_is_refused_in_format_1(tmp_path):
    (rules := tmp_path / "fst/cascade/own.rules").parent.mkdir(parents=True)
    rules.write_text("level own\n\nrule year\n  match  [any `a{2000}`]\n  yes    [a]\n")
    with pytest.raises(eustime_fst.GrammarError, match=r"own.rules:4.*repeats too often"):
        eustime_fst.load(grammar=tmp_path)
