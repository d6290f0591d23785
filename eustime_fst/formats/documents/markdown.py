"""Markdown, without its code blocks. The front matter gives the date."""

from __future__ import annotations

import re
from collections.abc import Iterator
from functools import cache
from typing import Any

from eustime_fst.decoding.charsets import decode_declared
from eustime_fst.decoding.extras import library
from eustime_fst.formats.documents import html
from eustime_fst.formats.documents.extraction import Content, date_problems, text_file
from eustime_fst.formats.reading import Item, ReadOptions, Source

#: In YAML or TOML. A rule above a paragraph is not it: there is a key first.
_FRONT = r"(?s)\s*(?:---|\+\+\+) *\n(?=\s*(?:#|[\w\"-]+ *[:=]))(.*?)\n(?:---|\.\.\.|\+\+\+) *(?:\n|\Z)"
_DATE_KEYS = ("publishdate", "pubdate", "published", "date")
#: Pandoc's fenced divs and attributes, and the tags of Hugo and Jekyll.
_EXTENSIONS = r"(?m)^:::+.*$|\{\{[<%][^{}]*\}\}|\{%[^{}]*\}|(?<=[\])`])\{[^{}\n]*\}| \{[#.][^{}\n]*\}[ \t]*$"


def read(source: Source, options: ReadOptions) -> Iterator[Item]:
    _parser()
    return text_file(extract, source, options)


@cache
def _parser() -> Any:
    parser = library("markdown_it", "Markdown").MarkdownIt("commonmark", {"maxNesting": 100})
    parser.enable(["table", "strikethrough"])
    parser.use(library("mdit_py_plugins.footnote", "Markdown").footnote_plugin)
    parser.use(library("mdit_py_plugins.deflist", "Markdown").deflist_plugin)
    for code in ("fence", "code_block"):
        parser.add_render_rule(code, lambda *arguments: "<hr>")
    return parser


def extract(data: bytes, options: ReadOptions) -> Content:
    text = re.sub(r"\r\n?", "\n", decode_declared(data, None, options.encoding))
    fields: dict[str, str] = {}
    if front := re.match(_FRONT, text):
        text, lines = text[front.end() :], front[1]
        for key, value in re.findall(r"(?m)^(\w+)[ \t]*[:=][ \t]*(.*)$", lines):
            quoted = re.match(r"""(["'])(.*)\1""", value)
            fields[key.lower().replace("_", "")] = quoted[2] if quoted else value.partition(" #")[0].strip()
    elif block := re.match(r"% ?(.*)\n%.*\n% ?(.*)\n", text):  # pandoc's title, author and date
        text, fields = text[block.end() :], {"title": block[1], "date": block[2]}
    root = html.parse(_parser().render(re.sub(_EXTENSIONS, "", text)))
    for struck in list(root.iter("s")):
        struck.clear(keep_tail=True)
    body, title = html.text_of([root]), fields.get("title", "").strip(">|-")
    if title and root.find(".//h1") is None and not body.startswith(title):
        body = f"{title}\n\n{body}".strip()
    date = next((fields[key] for key in _DATE_KEYS if re.search(r"\d", fields.get(key, ""))), None)
    return Content(body, [date], date_problems(date, options))
