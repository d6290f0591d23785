"""How two lists of one text's tokens differ: in their cuts, their readings and the choice among those."""

from __future__ import annotations

from bisect import bisect_left
from collections.abc import Iterable, Iterator, Mapping, Sequence
from itertools import pairwise
from operator import attrgetter

from eustime_fst.model import Reading, Token
from eustime_fst.workbench.comparing.changes import Change, arrow, either

#: How many spellings are remembered as compared.
_REMEMBERED = 200_000
#: How many readings an example spells out on each side.
_SHOWN = 2
_LAYERS = ("standard", "variant", "guesser")
_outline = attrgetter("text", "start", "sentence", "analysis", "layer", "lemma", "upos", "feats")


class WordComparer:
    def __init__(self) -> None:
        # A word's readings depend on its spelling alone, and making them is the dearest step.
        self._by_spelling: dict[str, Change | None] = {}

    def changes(self, old: Sequence[Token], new: Sequence[Token]) -> Iterator[Change]:
        if len(self._by_spelling) > _REMEMBERED:
            self._by_spelling.clear()
        known = self._by_spelling
        same = list(map(_outline, old)) == list(map(_outline, new))
        pairs: Iterable[tuple[Token, Token]] = zip(old, new, strict=False)
        if not same:
            stretches = list(_stretches(old, new))
            yield from (_cut(*stretch) for stretch in stretches if not _is_pair(*stretch))
            yield from _boundaries(old, new)
            pairs = ((before[0], after[0]) for before, after in stretches if _is_pair(before, after))
        for before, after in pairs:
            if after.text not in known:
                known[after.text] = _readings(before.readings, after.readings)
            if change := known[after.text]:
                yield change._replace(spans=((after.start, after.end),))
            if not same and (change := _chosen(before, after)):
                yield change


def _stretches(old: Sequence[Token], new: Sequence[Token]) -> Iterator[tuple[list[Token], list[Token]]]:
    """The shortest stretches that no token of either side crosses, with each side's tokens."""
    tokens = [(side, token) for side, tokens in enumerate((old, new)) for token in tokens]
    stretch: tuple[list[Token], list[Token]] = ([], [])
    end = 0
    for side, token in sorted(tokens, key=lambda item: item[1].start):
        if token.start >= end > 0:
            yield stretch
            stretch = ([], [])
        stretch[side].append(token)
        end = max(end, token.end)
    if end:
        yield stretch


def _is_pair(old: list[Token], new: list[Token]) -> bool:
    return len(old) == len(new) == 1 and (old[0].start, old[0].end) == (new[0].start, new[0].end)


def _cut(old: list[Token], new: list[Token]) -> Change:
    kind = "joined" if len(new) < len(old) else "split" if len(new) > len(old) else "recut"
    before, after = (" | ".join(token.text for token in side) for side in (old, new))
    span = min(token.start for token in old + new), max(token.end for token in old + new)
    return Change("tokens", kind, arrow(before, after), (span,), before, after)


def _boundaries(old: Sequence[Token], new: Sequence[Token]) -> Iterator[Change]:
    def breaks(tokens: Sequence[Token]) -> dict[int, Token]:
        return {b.start: b for a, b in pairwise(tokens) if a.sentence != b.sentence}

    before, after = breaks(old), breaks(new)
    # The side without the boundary has the word whose dot is in question.
    for kind, ours, theirs, tokens in (("added", after, before, old), ("lost", before, after, new)):
        if starts := sorted(ours.keys() - theirs.keys()):
            places = [token.start for token in tokens]
            for start in starts:
                last = tokens[max(bisect_left(places, start) - 1, 0)]
                span = last.start, max(last.end, ours[start].end)
                yield Change("sentences", f"boundary {kind}", f"after {last.text}", (span,), None, None)


def _readings(old: Sequence[Reading], new: Sequence[Reading]) -> Change | None:
    lost, gained = [one for one in old if one not in new], [one for one in new if one not in old]
    if not lost and not gained:
        return None
    before, after = _best_layer(old), _best_layer(new)
    if before != after:
        # A guess has many lemmas; the word that the lexicon has is the one to name.
        best = _best_layer(lost + gained)
        kind, what = arrow(before, after), _entries(one for one in lost + gained if one.layer == best)
    elif not lost or not gained:
        kind, what = "gained" if gained else "lost", _entries(gained or lost)
    elif {one.analysis for one in lost} == {one.analysis for one in gained}:
        return _redescribed(lost[0], next(one for one in gained if one.analysis == lost[0].analysis))
    else:
        kind, what = "replaced", either(_entries(lost), _entries(gained))
    return Change("readings", kind, what, (), _analyses(lost), _analyses(gained))


def _best_layer(readings: Sequence[Reading]) -> str | None:
    """A capitalised word keeps its guesses beside what the lexicon says."""
    return next((layer for layer in _LAYERS if any(one.layer == layer for one in readings)), None)


def _redescribed(old: Reading, new: Reading) -> Change:
    """The same analysis, with other UD features, morphs or standard spelling."""
    before, after = (
        {"lemma": one.lemma, "upos": one.upos, "standard": one.standard, "morphs": "-".join(one.morphs)}
        | one.feats
        for one in (old, new)
    )
    was, now = _unshared(before, after), _unshared(after, before)
    return Change(
        "readings", "redescribed", arrow(was, now), (), f"{old.analysis} {was}", f"{new.analysis} {now}"
    )


def _unshared(ours: Mapping[str, str | None], theirs: Mapping[str, str | None]) -> str:
    return "|".join(f"{name}={value}" for name, value in ours.items() if value and theirs.get(name) != value)


def _few(names: Iterable[str]) -> str:
    listed = list(dict.fromkeys(names))
    return ", ".join(listed[:_SHOWN]) + (f" and {len(listed) - _SHOWN} more" if len(listed) > _SHOWN else "")


def _entries(readings: Iterable[Reading]) -> str:
    return _few(sorted(" ".join((one.lemma, *one.tags[:1])) for one in readings))


def _analyses(readings: Iterable[Reading]) -> str | None:
    return _few(one.analysis for one in readings) or None


def _chosen(old: Token, new: Token) -> Change | None:
    if old.lemma != new.lemma:
        kind, what = "lemma", arrow(f"{old.lemma} {old.upos}", f"{new.lemma} {new.upos}")
    elif old.upos != new.upos:
        kind, what = "part of speech", f"{new.lemma} {arrow(old.upos, new.upos)}"
    elif old.feats != new.feats:
        kind, what = "features", arrow(_unshared(old.feats, new.feats), _unshared(new.feats, old.feats))
    elif old.analysis != new.analysis:
        before, after = old.analysis.split("+"), new.analysis.split("+")
        lost, gained = (
            [tag for tag in before if tag not in after],
            [tag for tag in after if tag not in before],
        )
        kind, what = "tags", arrow("+".join(lost), "+".join(gained))
    else:
        return None
    return Change("chosen", kind, what, ((new.start, new.end),), old.analysis, new.analysis)
