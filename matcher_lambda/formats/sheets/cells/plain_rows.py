"""A short cut for rows in which every cell is a saved value, written in the usual way.

Building an XML element for each cell is most of the cost of a large sheet. So the cells of such a
row pass through the parser as one text, and a pattern reads them. Any other row is left as it is.
"""

import re
from xml.etree.ElementTree import Element

_PACKED = "{urn:mechinot}cells"
# Nothing that XML would have to unescape
_TEXT = r"[^<>&]*+"
_PLAIN_CELL = (
    r'<c r="[A-Z]{1,3}+[0-9]++"(?: s="[0-9]++")?+(?:'
    rf'(?: t="(?:[snbed]|str)")?+(?:><v>{_TEXT}</v></c>| ?/>|></c>)'
    rf'| t="inlineStr"><is><t(?: xml:space="preserve")?+>{_TEXT}</t></is></c>)'
)
_PLAIN_ROW = re.compile(rf"(<row [^<>]*+(?<!/)>)((?:{_PLAIN_CELL})++)</row>".encode())
_FILLED_CELL = re.compile(
    r'<c r="([A-Z]+)[0-9]+"(?: s="([0-9]+)")?(?: t="(\w+)")?><(?:v|is><t[^>]*)>([^<]*)'
)


def with_plain_rows_packed(xml: bytes) -> bytes:
    """`xml` is any piece of a sheet."""
    packed = b'%b<cells xmlns="urn:mechinot"><![CDATA[%b]]></cells></row>'
    return _PLAIN_ROW.sub(lambda row: packed % row.groups(), xml)


def plain_cells(row: Element) -> list[tuple[str, str, str, str]] | None:
    """If the row was packed, each filled cell's column letters, style, type and value."""
    packed = row.findtext(_PACKED)
    return None if packed is None else _FILLED_CELL.findall(packed)
