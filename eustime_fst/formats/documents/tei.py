"""TEI: the edited text of each `TEI` element, without its header. Notes follow the text."""

from __future__ import annotations

from collections.abc import Iterator
from itertools import islice

from eustime_fst.errors import InputError
from eustime_fst.formats.documents.extraction import Content, entry, name_of
from eustime_fst.formats.documents.flow import JOIN, LINE, Element, Role, attribute, flow, local, words_of
from eustime_fst.formats.reading import Item, ReadOptions, Source
from eustime_fst.formats.xml.common import chunks_of, elements, line_of

_BLOCKS = """
    ab argument back body byline castItem cell closer dateline div div1 div2 div3 docAuthor docDate docImprint
    docTitle epigraph front head item label lg list opener p postscript row salute signed sp speaker table
    titlePage titlePart trailer u
"""
_UNSEEN = """
    del desc facsimile figDesc fs fw index interpGrp linkGrp listPerson metamark rdg rdgGrp spanGrp standOff
    surplus teiHeader timeline wit binaryObject
"""
_ROLES: dict[str, Role | str] = {
    **dict.fromkeys(_BLOCKS.split(), Role.BLOCK),
    **dict.fromkeys(_UNSEEN.split(), Role.SKIP),
    **dict.fromkeys(("choice", "subst", "app"), Role.WRAPPER),
    **dict.fromkeys(("figure", "stage"), Role.FLOAT),
    **dict.fromkeys(("gap", "space"), " "),
    "note": Role.NOTE,
}
#: Where the header dates the text itself. The publication statement dates only its electronic edition.
_DATES = (
    "profileDesc/creation//date",
    "profileDesc/correspDesc/correspAction[@type='sent']/date",
    "fileDesc/sourceDesc//origDate",
    "fileDesc/sourceDesc//imprint/date",
    "fileDesc/sourceDesc/bibl/date",
    "fileDesc/sourceDesc/biblFull/publicationStmt/date",
    "profileDesc/settingDesc//date",
)


def read(source: Source, options: ReadOptions) -> Iterator[Item]:
    found = False
    for root in elements(chunks_of(source, options.encoding), source.name, ("TEI", "TEI.2")):
        found, is_alone = True, root.getparent() is None
        if root.find("{*}text") is None and root.find("{*}sourceDoc") is None:
            continue
        id = name_of(source) if is_alone else attribute(root, "id") or None
        try:
            yield entry(_content(root), id, source.name, None if is_alone else line_of(root), options)
        except InputError as error:
            yield InputError(error.cause, source.name, error.line or line_of(root))
    if not found:
        raise InputError("no TEI element in it; the files that a corpus includes are not fetched")


def _content(root: Element) -> Content:
    dates = []
    for path in _DATES:
        steps = "/".join(step and f"{{*}}{step}" for step in path.split("/"))
        dates += root.findall(f"{{*}}teiHeader/{steps}")
    dates += root.findall("{*}text/{*}front//{*}docDate")
    source = root.find("{*}teiHeader/{*}fileDesc/{*}sourceDesc")
    if not dates and (source is None or all(local(part) == "p" for part in source.iterchildren("{*}*"))):
        # It cites no source, so it was first published in this form.
        dates = root.findall("{*}teiHeader/{*}fileDesc/{*}publicationStmt/{*}date")
    texts = root.findall("{*}text") or root.findall("{*}sourceDoc")
    for text in texts:
        _add_spaces(text)
    return Content(
        flow(texts, _role), [date.get("when") or date.get("value") or words_of(date) for date in dates]
    )


def _add_spaces(text: Element) -> None:
    """Lines of verse, and the tokens of a corpus, may be written with no space between them."""
    for element in text.iter("{*}l", "{*}line", "{*}s", "{*}w", "{*}pc"):
        if element.tail or element.get("join") in ("right", "both"):
            continue
        following = next(element.itersiblings("{*}*"), None)
        if local(element) not in ("w", "pc") or (following is not None and local(following) in ("w", "name")):
            element.tail = " "


def _role(element: Element) -> Role | str:
    name, parent = local(element), element.getparent()
    if local(parent) == "choice":
        # The editor's form, or else the first.
        options = list(islice(parent.iterchildren("{*}*"), 10))
        edited = [option for option in options if local(option) in ("corr", "reg", "expan")]
        return Role.INLINE if element is (edited or options)[0] else Role.SKIP
    if name in ("lb", "pb", "cb"):
        return JOIN if element.get("break") == "no" else LINE if name == "lb" else " "
    if name == "rdg" and parent.find("{*}lem") is None and parent.find("{*}rdg") is element:
        return Role.INLINE
    return _ROLES.get(name, Role.INLINE)
