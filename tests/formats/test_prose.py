import pytest

from matcher_lambda.formats.input.prose import (
    Block,
    Section,
    Span,
    link_to,
    parse_prose,
    refused_links,
    with_links,
)


def lines(*texts):
    return tuple((Span(text),) for text in texts)


def test_headings_paragraphs_and_lists():
    text = "One\r\ntwo\n\n\n#1 is <b>\n## Why?\n- a\n• b\n3. c\n4) d\n-5 degrees\n# Last"
    assert parse_prose(text) == (
        Section(
            None, (Block("paragraph", lines("One", "two")), Block("paragraph", lines("#1 is <b>")))
        ),
        Section(
            "Why?",
            (
                Block("bullets", lines("a", "b")),
                Block("numbers", lines("c", "d"), 3),
                Block("paragraph", lines("-5 degrees")),
            ),
        ),
        Section("Last", ()),
    )


def test_a_link_can_have_words_of_its_own():
    [section] = parse_prose("[Call](tel:+44 (0)20 7946-0010) or [read](https://example.org/a_(b)).")
    assert section.blocks[0].lines == (
        (
            Span("Call", "tel:+442079460010"),
            Span(" or "),
            Span("read", "https://example.org/a_(b)"),
            Span("."),
        ),
    )


@pytest.mark.parametrize(
    ("text", "hrefs"),
    [
        ("See https://example.org/a?b=1#c.", ["https://example.org/a?b=1#c"]),
        (
            "(www.example.org/a_(b)), HTTP://example.org!",
            ["https://www.example.org/a_(b)", "http://example.org"],
        ),
        (
            "נרשמים בhttps://example.org\u200f, או ל-a@example.org.",
            ["https://example.org", "mailto:a@example.org"],
        ),
        (
            "tel:02079460010 mailto:a@example.org?subject=Hi",
            ["tel:02079460010", "mailto:a@example.org?subject=Hi"],
        ),
        ("hotel:123456 https:// www. ftp://example.org a@b https://a.org@example.org", []),
    ],
)
def test_an_address_is_a_link_and_no_letter_is_lost(text, hrefs):
    spans = with_links(text)
    assert [span.href for span in spans if span.href] == hrefs
    assert "".join(span.text for span in spans) == text


@pytest.mark.parametrize(
    "address",
    [
        "javascript:alert(1)",
        "JaVa\tScript:alert(1)",
        "data:text/html,x",
        "//example.org",
        "rank.html",
        "https:example.org",
        "https://[",
        "https://example.org\\a",
        "https://example.org/\u202egpj",
        f"https://example.org/{'a' * 500}",
        "tel:call-us",
        "mailto:nobody",
    ],
)
def test_no_other_address_is_a_link(address):
    assert link_to(address) is None
    assert list(refused_links(f"Fine\n[Here]({address})")) == [(2, address)]
