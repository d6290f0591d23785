"""Web pages and Markdown."""

import pytest
from document_tools import date_of, paragraphs, read

TEXT = "<p>Zubia atzo ireki zuten, eta herritar asko etorri ziren.</p>"
SAID = "Zubia atzo ireki zuten, eta herritar asko etorri ziren."
LINKS = "".join(f'<a href="/{at}">Gaurko berriak</a> | ' for at in range(4))


@pytest.mark.parametrize(
    ("page", "expected"),
    [
        ("<p>Atzo <b>goiz</b>ean<p>bi<br>ordu<br><br>Iaz", ["Atzo goizean", "bi\nordu", "Iaz"]),
        ("<table><tr><td>2019ko</td><td>maiatza</td></tr></table>", ["2019ko", "maiatza"]),
        (
            '2019an<sup><a href="#n">1</a></sup> eta 2020<sup>[2]</sup>, 3<sup>a</sup>',
            ["2019an eta 2020, 3a"],
        ),
        ('<p hidden>a</p><p style="DISPLAY: none">b</p><del>c</del><template>d</template>Iaz', ["Iaz"]),
        ('<body style="display:none"><p>Iaz</body></html><p>Gaur', ["Iaz", "Gaur"]),
        ('<?xml version="1.0"?><html><head><title/><script src="a"/></head><pre>a\nb</pre>', ["a\nb"]),
        ("<head><meta charset=utf-8><title>Ez</title><main>Iaz</main>", ["Iaz"]),
        ("<font>" * 500 + "Iaz", ["Iaz"]),
        ("", [""]),
    ],
    ids=range(9),
)
def test_the_text_is_what_a_browser_shows(page, expected):
    assert paragraphs("a.html", page) == expected


@pytest.mark.parametrize(
    "page",
    [
        f'<div id="header"><a href="/">Hitza</a> Gaur</div><div id="content">{TEXT}</div><div id="footer">2024</div>',
        f"<table><tr><td><div>{LINKS}</div></td><td>{TEXT}</td></tr></table><p>{LINKS}</p>",
        f"<table><tr><td>{LINKS}</td><td>{TEXT}</td></tr></table>",
        f'<div class="content-sidebar-wrap">{TEXT}<div class="sidebar">Bihar azoka</div></div>',
        f'<body class="has-comments"><form><div class="post tag-social comments-open">{TEXT}</div></form>',
        f'<article>{TEXT}<div class="shareButtons">Gaur</div></article><div id="comments">{TEXT * 9}</div>',
        f'<div class="entry">{TEXT}</div><div id="comments"><article>{TEXT * 9}</article></div>',
        f"<div>Gaur, euria</div><main>{TEXT}</main><aside><article><h1>Iaz</h1></article></aside>",
        f'<section id="menu" class="level2">{TEXT}</section><div role="dialog">Cookieak: bi urte</div>',
    ],
    ids=range(9),
)
def test_the_site_around_a_text_is_left_out(page):
    assert paragraphs("a.html", page) == [SAID]


def test_an_article_keeps_its_title_and_notes():
    page = f'<header><h1>Zubia</h1></header><main>{TEXT}</main><section role="doc-endnotes">1974an</section>'
    assert paragraphs("a.html", page) == ["Zubia", SAID, "1974an"]


@pytest.mark.parametrize(
    ("declaration", "encoding", "text"),
    [
        ('<meta charset="ISO-8859-15">', "iso8859-15", "Iruñean 5 €"),
        ('<meta http-equiv="Content-Type" content="text/html; charset=macintosh">', "mac-roman", "Iruñean"),
        ("<!-- <meta charset=koi8-r> --><meta charset=latin1>", "cp1252", "“Iruñean”"),
        ("<meta charset=iso-8859-1>", "utf-8", "Iruñean"),
        ("<meta charset=utf-8>", "utf-16", "Iruñean"),
        ("<meta charset=nonsense>", "cp1252", "Iruñean"),
    ],
)
def test_charsets(declaration, encoding, text):
    assert paragraphs("a.html", f"{declaration}<p>{text}".encode(encoding)) == [text]


@pytest.mark.parametrize(
    ("page", "date"),
    [
        ('<meta name="DC.date.issued" content="2020-01-22">', "2020-01-22"),
        ('<span itemprop="datePublished" content="2020-01-22"></span>', "2020-01-22"),
        (
            '<article><header><h1>A</h1><time datetime="2020-01-22T09:00Z"></time></header></article>',
            "2020-01-22T09:00",
        ),
        ('<article><h1>A</h1><p class="byline"><time datetime="2020-01-22"></time></article>', "2020-01-22"),
        (
            '<script type="application/ld+json">{"@graph": [{"@type": "ImageObject", "datePublished": "2001-01-01"},'
            '{"@type": ["BlogPosting"], "datePublished": "2020-01-22"}]}</script>',
            "2020-01-22",
        ),
        ('<meta property="article:modified_time" content="2020-01-22">', None),
        ('<meta property="article:published_time" content="{{ date }}">', None),
        ('<article><h1>A</h1><p><time datetime="1998-10-04">orduan</time></article>', None),
        ('<div class="comments"><time pubdate datetime="2020-01-22"></time></div>', None),
    ],
    ids=range(9),
)
def test_only_a_publication_date_is_the_pages_date(page, date):
    assert date_of("a.html", page) == date


def test_markdown():
    text = (
        '+++\r\ntitle = "Oharrak"\r\ndate = 2023-05-10T08:00:00+02:00\r\n+++\r\n'
        "2019an[^1] [hasi][a] zen. {{< figure 2020 >}}<!-- iaz -->\n\n    urtea = 2021\n\n"
        "[a]: http://a.example/2018\n[^1]: Edo ~~bihar~~ 1974an."
    )
    assert read("a.md", text) == [("a.md", "2023-05-10T08:00", "Oharrak\n\n2019an hasi zen.\n\nEdo 1974an.")]
    assert paragraphs("a.md", "---\nAtzo etorri zen: bai.\n\n---\n") == ["Atzo etorri zen: bai."]


def test_a_date_that_cannot_be_read_is_reported():
    document, problem = read("a.md", "---\ndate: 03/04/2024\n---\nAtzo")
    assert document == ("a.md", None, "Atzo") and "--date-order" in problem
