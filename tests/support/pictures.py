"""Generated pictures."""

import io

from PIL import Image

RED, BLUE = (200, 0, 0), (0, 0, 200)


def picture(size=(60, 40), kind="PNG", mode="RGB", **options):
    """Its left half is red, and its right half blue."""
    drawn, file = Image.new("RGB", size, BLUE), io.BytesIO()
    drawn.paste(RED, (0, 0, size[0] // 2, size[1]))
    drawn.convert(mode).save(file, kind, **options)
    return file.getvalue()


def opened(content):
    return Image.open(io.BytesIO(content))
