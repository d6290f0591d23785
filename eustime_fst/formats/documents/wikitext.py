"""A wiki page's prose, without its templates, references, pictures and categories."""

from __future__ import annotations

import re
from typing import Any

from eustime_fst.decoding.extras import library
from eustime_fst.errors import InputError
from eustime_fst.formats.documents.extraction import library_faults
from eustime_fst.formats.documents.flow import LINE, PARAGRAPH, tidy

#: Every wiki knows these names, beside those of its own language.
APART = frozenset({"file", "image", "media", "category"})
#: For each bracket or tag that is never closed, the parser reads to the end of the page.
MAX_UNCLOSED = 300

_PAIRS = (("{{", "}}"), ("[", "]"), ("{|", "|}"))
_UNSEEN = """
    ref references gallery math chem ce timeline score graph imagemap syntaxhighlight source templatestyles
    templatedata mapframe maplink includeonly inputbox categorytree hiero indicator script style
""".split()
_BLOCKS = "table tr td th caption div p blockquote center poem pre ul ol li dt dd hr".split()
_PICTURE = re.compile(r"(?i)\.(jpe?g|png|gif|svg|tiff?|webp|og[gav]|webm|pdf|djvu|mp3|wav)\s*$")
#: Templates that only set their last argument in a style or a language.
_STYLES = {"nowrap", "nobr", "lang", "small", "big", "center"}
#: Comments, switches, references, and the quotes of italics, which mislead the parser if they are unpaired.
_DROPPED = (
    r"(?s)<!--.*?(?:-->|\Z)",
    r"__[A-Z_]+__",
    r"<(?i:ref)\b[^<>]*+(?:(?<=/)>|>(?:[^<]++|<(?!/?ref\b))*+</ref\s*>)",
    r"''+",
)
#: The commonest links and templates, which take the parser most of its time.
_PLAIN_LINK = re.compile(r"\[\[(?:[^][{}<>|:\n]++\|)?+([^][{}<>|:\n]++)\]\]")
_PLAIN_TEMPLATE = re.compile(rf"\{{\{{(?!\s*(?i:{'|'.join(_STYLES)}|formatnum)\s*[|:])[^{{}}]*+\}}\}}")


def is_redirect(text: str) -> bool:
    return re.match(r"\s*#[^\W\d]+:? *\[\[[^\]\n]*\]\]\s*(\[\[[^\]\n]*\]\]\s*)*$", text) is not None


def plain_text(markup: str, apart: frozenset[str]) -> str:
    """`apart` names the namespaces whose links stand outside the text."""
    for pattern in _DROPPED:
        markup = re.sub(pattern, "", markup)
    markup = _PLAIN_LINK.sub(r"\1", markup)
    for _ in range(3):
        markup = _PLAIN_TEMPLATE.sub("", markup)
    # An item of a list ends with its line.
    markup = re.sub(r"(?m)^([*#:;].*)$", r"\1\n", markup)
    if _unclosed(markup) > MAX_UNCLOSED:
        raise InputError(f"the page has more than the limit of {MAX_UNCLOSED} unclosed brackets and tags")
    with library_faults("wiki page"):
        code = library("mwparserfromhell", "a MediaWiki dump").parse(markup, skip_style_tags=True)
        text = _text(code, apart)
    # A template often leaves its brackets behind.
    text = re.sub(r" \([ ,;]*\)", "", text)
    return tidy(re.sub(r"\n[ \t]*\n", PARAGRAPH, text))


def _unclosed(markup: str) -> int:
    tags = (
        len(re.findall(r"<(?!(?i:[bh]r|li|t[dhr])\b)[A-Za-z]", markup))
        - markup.count("</")
        - markup.count("/>")
    )
    return sum(max(count, 0) for count in (tags, *(markup.count(a) - markup.count(b) for a, b in _PAIRS)))


def _text(code: Any, apart: frozenset[str]) -> str:
    return "" if code is None else "".join([_node(node, apart) for node in code.nodes])


def _node(node: Any, apart: frozenset[str]) -> str:
    match type(node).__name__:
        case "Text":
            return str(node.value)
        case "HTMLEntity":
            return str(node.normalize())
        case "Heading":
            return f"{PARAGRAPH}{_text(node.title, apart)}{PARAGRAPH}"
        case "ExternalLink":
            return _text(node.title, apart) if node.brackets else ""
        case "Wikilink":
            return _link(node, apart)
        case "Template":
            name = str(node.name).strip().lower()
            if name.startswith("formatnum:"):
                return name.partition(":")[2]
            unnamed = [parameter for parameter in node.params if not parameter.showkey]
            return _text(unnamed[-1].value, apart) if name in _STYLES and unnamed else ""
        case "Tag":
            return _tag(node, apart)
    return ""


def _link(node: Any, apart: frozenset[str]) -> str:
    title = str(node.title).strip()
    prefix, colon, _ = title.partition(":")
    if prefix and colon:
        is_language = node.text is None and re.fullmatch(r"[a-z]{2,3}(-[a-z-]+)?|simple", prefix)
        if prefix.strip().lower() in apart or is_language or _PICTURE.search(title):
            return ""
    return _text(node.text, apart) or _text(node.title, apart).lstrip(":")


def _tag(node: Any, apart: frozenset[str]) -> str:
    name = str(node.tag).strip().lower()
    if name in _UNSEEN:
        return ""
    text = LINE if name == "br" else _text(node.contents, apart)
    if name in ("td", "th") and node.wiki_markup == "|" and text.startswith("+"):  # a table's caption
        text = text[1:]
    return f"{PARAGRAPH}{text}{PARAGRAPH}" if name in _BLOCKS else text
