"""In how many segments a text is sent, and so billed."""

# The default alphabet of GSM 03.38, and the characters that take two places in it.
_PLAIN = frozenset(
    "@£$¥èéùìòÇ\nØø\rÅåΔ_ΦΓΛΩΠΨΣΘΞÆæßÉ !\"#¤%&'()*+,-./0123456789:;<=>?"
    "¡ABCDEFGHIJKLMNOPQRSTUVWXYZÄÖÑÜ§¿abcdefghijklmnopqrstuvwxyzäöñüà"
)
_ESCAPED = frozenset("\f^{}\\[~]|€")


def segments_of(text: str) -> int:
    """One Hebrew letter makes the whole text UCS-2. No character is cut in two."""
    if set(text) <= _PLAIN | _ESCAPED:
        sizes, alone, part = [1 + (own in _ESCAPED) for own in text], 160, 153
    else:
        sizes, alone, part = [1 + (ord(own) > 0xFFFF) for own in text], 70, 67
    if sum(sizes) <= alone:
        return int(bool(text))
    count, room = 0, 0
    for size in sizes:
        if size > room:
            count, room = count + 1, part
        room -= size
    return count
