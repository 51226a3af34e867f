"""All the text in a file or a mail."""

from email.header import decode_header, make_header

from tests.support.workbooks import members_of


def text_of(content):
    if content[:2] == b"PK":
        return " ".join(map(text_of, members_of(content).values()))
    return content.decode(errors="ignore")


def text_of_mail(mail):
    headers = (str(make_header(decode_header(str(own)))) for own in mail.values())
    parts = (part.get_payload(decode=True) for part in mail.walk() if not part.is_multipart())
    return " ".join([*headers, *map(text_of, parts)])
