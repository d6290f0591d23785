"""Mail and subtitles."""

from email.message import EmailMessage

import pytest
from document_tools import paragraphs, read


def mail(text, date="Tue, 17 Oct 2023 23:30:00 -0800", **encoding):
    message = EmailMessage()
    message["From"], message["Subject"], message["Date"] = "a@example.org", "Batzarra Iruñean", date
    message.set_content(text, **encoding)
    return message


@pytest.mark.parametrize("cte", ["base64", "quoted-printable", "8bit"])
def test_a_message_is_decoded_and_dated_in_its_own_zone(cte):
    data = bytes(mail("Bihar, 5 €.\n> 2019ko\n> maiatzean", charset="iso-8859-15", cte=cte))
    assert read("a.eml", data) == [
        ("a.eml", "2023-10-17T23:30", "Batzarra Iruñean\n\nBihar, 5 €.\n2019ko\nmaiatzean")
    ]


def test_one_alternative_is_read_and_no_attachment():
    message = mail("Atzo *goizean*")
    message.add_alternative("<style>p {}</style><p>Atzo <b>goizean</b>", subtype="html")
    message.add_attachment("2019an", filename="a.txt")
    assert paragraphs("a.eml", bytes(message)) == ["Batzarra Iruñean", "Atzo goizean"]


def test_flowed_text_is_joined():
    data = "Subject: =?latin1?q?I=F1aki?= Iruñean\nContent-Type: text/plain; format=flowed; delsp=yes\n\nastele \nhenean"
    assert paragraphs("a.eml", data) == ["Iñaki Iruñean", "astelehenean"]


def test_a_mailbox_gives_each_message():
    locked = mail("-----BEGIN PGP MESSAGE-----")
    data = b"".join(
        b"From a Tue Oct 17 00:30:41 2023\n%b\n" % bytes(each) for each in (locked, mail("Bihar"))
    )
    problem, document = read("inbox", data)
    assert problem == "inbox:1: it is encrypted" and document[2].endswith("Bihar")


def test_a_saved_page_is_not_dated_by_its_saving():
    data = (
        "From: <Saved by Blink>\nSnapshot-Content-Location: https://a.example/\nDate: Tue, 17 Oct 2023 10:00:00 -0000\n"
        "Content-Type: multipart/related; boundary=b\n\n--b\nContent-Type: text/html\n\n<nav>Gaur</nav>Atzo\n--b--"
    )
    assert read("a.mhtml", data) == [("a.mhtml", None, "Atzo")]


def test_srt_keeps_numbers_that_are_said():
    cues = (
        "1\r\n00:00:01,000 --> 00:00:02,000\r\n{\\an8}<font color=red>Noiz?</font>\r\n1962\r\n\r\n"
        "2\r\n00:00:02,000 --> 00:00:03,000\r\n\r\n3\r\n00:01:02,000 --> 00:01:03,000\r\n2019\r\n"
    )
    assert paragraphs("a.srt", cues.encode("utf-16")) == ["Noiz?\n1962", "2019"]


def test_rolling_captions_are_said_once():
    cues = (
        "WEBVTT\n\nSTYLE\n::cue {}\n\n00:01.000 --> 00:02.000\n \natzo<00:00:01.500><c> goizean</c>\n\nNOTE iaz\n\n"
        "bi\n00:02.000 --> 00:03.000\natzo goizean\netorri zen\n"
    )
    assert paragraphs("a.vtt", cues) == ["atzo goizean\netorri zen"]


@pytest.mark.parametrize("end", ["\r", "\r\n", "  \n"])
def test_line_ends_do_not_matter_to_a_message(end):
    lines = ["From: a", "Content-Transfer-Encoding: quoted-printable", "", "Iru=F1e=", "an"]
    assert paragraphs("a.eml", "".join(line + (end if line else end.lstrip(" ")) for line in lines)) == [
        "Iruñean"
    ]
