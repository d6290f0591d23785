import html
import os
import re
import shutil
from datetime import date, timedelta
from itertools import accumulate

import pytest
from stories import report, story

from eustime_fst.formats.html import page
from eustime_fst.model import Doc, Document, Mwu, Signal
from eustime_fst.pipeline.joining import merge

FLAGS = [
    "--disable-gpu", "--disable-quic", "--no-first-run", "--disable-background-networking",
    "--disable-component-update", "--disable-sync",
]  # fmt: skip
MARKUP = (
    "</script><script>document.title='run'</script><img src=x onerror=\"document.title='run'\"><!-- &lt; $js"
)


@pytest.fixture(scope="module")
def browser():
    api = pytest.importorskip("playwright.sync_api", reason="needs Playwright")
    if not (chromium := shutil.which("chromium") or shutil.which("chromium-browser")):
        pytest.skip("needs Chromium")
    with api.sync_playwright() as playwright:
        is_root = hasattr(os, "geteuid") and os.geteuid() == 0  # Chromium has no sandbox for root
        yield playwright.chromium.launch(executable_path=chromium, args=FLAGS, chromium_sandbox=not is_root)


@pytest.fixture
def show(browser, tmp_path):
    """Opens a page. At the end it must have raised no error and asked for nothing else."""
    tab, faults, path = browser.new_page(), [], tmp_path / "page.html"
    tab.on("pageerror", faults.append)
    tab.on("console", lambda message: faults.append(message.text))
    tab.on("request", lambda request: request.url == path.as_uri() or faults.append(request.url))

    def open_page(source):
        path.write_text(source, "utf-8")
        tab.goto(path.as_uri())
        return tab

    yield open_page
    tab.close()
    assert faults == []


def visit():
    return story(
        "[Bihar|=2024-03-14] [joango|anchor=2024-03-14] da. "
        "[Atzo|=2024-03-12] [iritsi|anchor=2024-03-12] zen.",
        links=[("e2", "t2", "IS_INCLUDED")],
    )


def test_crossing_spans_leave_the_text_whole():
    doc = story("[Datorren astean|=2024-W12] lan & [egingo|] du.\nGero.")
    doc.signals, doc.mwus = [Signal("s1", 9, 19, "astean lan")], [Mwu("a", "verbal", [(16, 19), (22, 28)])]
    (body,) = re.findall(r'lang="eu">(.*?)<script', page(doc), re.DOTALL)
    assert html.unescape(re.sub("<[^>]*>", "", body)) == doc.text
    assert [body.count(f"</{tag}>") for tag in ("mark", "p")] == [5, 2]


def test_pointing_shows_the_value_the_reading_and_the_links(show):
    tab = show(page(visit()))
    assert tab.locator("#legend label:visible").all_inner_texts() == [" Times 2", " Events 2"]
    tab.hover("main >> text=iritsi")
    tab.wait_for_selector("#card")
    for fact in ("OCCURRENCE", "IS_INCLUDED Atzo (2024-03-12)", "reading\niritsi"):
        assert fact in tab.inner_text("#card")
    assert tab.inner_text(".linked") == "Atzo"


def test_the_keyboard_reaches_spans_words_and_sentences(show):
    tab = show(page(visit()))
    tab.focus("#axis button")
    tab.keyboard.press("Tab")
    assert tab.locator("#card h2").first.inner_text() == "2024-03-14 time · DATE"
    tab.keyboard.press("Tab")
    tab.keyboard.press("ArrowRight")
    assert tab.inner_text("[aria-describedby=card]") == "da"
    tab.keyboard.press("Escape")
    assert tab.is_hidden("#card")
    tab.focus("#timeline button")
    tab.keyboard.press("Enter")
    assert tab.inner_text(":focus") == "iritsi"


def test_a_users_text_stays_text(show):
    doc = story(f"[{MARKUP}|=PAST_REF] [joan|anchor=PAST_REF] \0\ud800", id=MARKUP)
    tab = show(page(doc))
    tab.focus("main .timex")
    assert tab.text_content(".text p") == f"{MARKUP} joan \ufffd\ufffd"
    assert tab.text_content(".source") == MARKUP
    assert (tab.title(), tab.locator("img").count(), tab.locator("script").count()) == ("eustime", 0, 2)


def test_five_thousand_events_are_in_order_and_a_click_finds_the_sentence(show):
    days = [str(date(2020, 1, 1) - timedelta(3 * number)) for number in range(2500)]
    parts = [story(f"[{day}|={day}] [etorri|anchor={day}] eta [joan|anchor={day}] zen.\n") for day in days]
    size = len(parts[0].text)
    whole = Document("".join(part.text for part in parts))
    tab = show(page(merge(whole, [(at * size, part) for at, part in enumerate(parts)])))
    assert tab.locator("#timeline b").count() == 5000
    assert [text.strip() for text in tab.locator("#timeline h2").all_text_contents()] == days[::-1]
    assert tab.locator("#axis button").count() < 120
    for button in ("#timeline li:nth-child(1200) button", "#axis button"):
        tab.click(button)
        assert 0 < tab.locator(".current").bounding_box()["y"] < tab.viewport_size["height"]
    assert tab.text_content(".current").startswith(days[-1])


def test_a_notebook_shows_the_page_in_a_frame_that_cannot_reach_it(show):
    tab = show(f"<!doctype html><meta charset=utf-8><mark>cell</mark>{visit()._repr_html_()}")
    frame = tab.frame_locator("iframe")
    frame.locator("#timeline button").first.click()
    assert frame.locator(".current").inner_text() == "Atzo iritsi zen."
    assert tab.evaluate("document.querySelector('iframe').contentDocument") is None


def test_an_empty_document_makes_a_page(show):
    assert show(page(Doc(""))).is_hidden("#timeline")


def test_a_reader_picks_a_person_or_a_period_and_opens_a_merged_events_sources(show):
    parts = [
        report("Ane Agirre", "hil", "2024-03-12"),
        report("Agirre", "zendu", "2024"),
        report("Jon Arana", "hil", "2024-03-12", basis="context"),
        report("Jon Arana", "jaio", "1950"),
    ]
    starts = accumulate((len(part.text) + 1 for part in parts), initial=0)
    whole = Document("\n".join(part.text for part in parts))
    tab = show(page(merge(whole, zip(starts, parts, strict=False))))

    def shown(count):
        tab.wait_for_selector(f"#choice output:text-is('{count} shown')")
        return tab.locator("#timeline li > button b").all_inner_texts()

    assert shown(3) == ["jaio", "hil", "hil"]
    assert tab.locator("#timeline b.inferred").count() == 1
    tab.click("#timeline summary:text('2 reports')")
    tab.click("#timeline details button")
    assert tab.inner_text(".current") == "Agirre zendu zen."
    tab.click("main .entity >> text=Arana")
    assert shown(2) == ["jaio", "hil"]
    tab.fill("[name=until]", "1950")
    assert shown(1) == ["jaio"]
    tab.fill("[name=until]", "")
    tab.fill("[name=who]", "agirre")
    tab.uncheck("[name=merge]")
    assert shown(2) == ["zendu", "hil"]
