"""An uploaded picture, made fit to publish: upright, small, and with nothing but its pixels."""

import io
from typing import TYPE_CHECKING

from matcher_lambda.formats.input import limits
from matcher_lambda.formats.input.files import File
from matcher_lambda.formats.input.problems import InputError, error

if TYPE_CHECKING:
    from PIL.Image import Image

_FORMATS = ("JPEG", "PNG", "WEBP", "GIF")
_HEIC_BRANDS = (b"heic", b"heix", b"hevc", b"mif1", b"msf1")
_QUALITY = 80


def small_webp(file: File, longest_side: int) -> bytes:
    # Pillow is imported here so that no other request waits for it.
    from PIL import Image, ImageOps, UnidentifiedImageError

    try:
        with Image.open(io.BytesIO(file.content), formats=_FORMATS) as opened:
            # Only a JPEG can be decoded at a fraction of its size.
            is_jpeg = opened.format in ("JPEG", "MPO")
            most = limits.JPEG_MEGAPIXELS if is_jpeg else limits.PICTURE_MEGAPIXELS
            if opened.width * opened.height > most * 10**6:
                raise Image.DecompressionBombError
            opened.draft(None, (longest_side, longest_side))
            ImageOps.exif_transpose(opened, in_place=True)
            picture = _in_screen_colours(opened)
        picture.thumbnail((longest_side, longest_side), Image.Resampling.LANCZOS)
    except (Image.DecompressionBombError, Image.DecompressionBombWarning):
        most_pixels = {"jpeg": limits.JPEG_MEGAPIXELS, "other": limits.PICTURE_MEGAPIXELS}
        raise InputError(error("picture_too_many_pixels", file.place, **most_pixels)) from None
    except UnidentifiedImageError:
        raise InputError(error(_what_else(file.content), file.place)) from None
    except Exception:  # each of Pillow's decoders has its own ways to fail
        raise InputError(error("picture_damaged", file.place)) from None
    # A new picture from the pixels alone, so that no place, camera or comment can come along.
    bare, written = Image.frombytes(picture.mode, picture.size, picture.tobytes()), io.BytesIO()
    bare.save(written, "WEBP", quality=_QUALITY)
    return written.getvalue()


def _in_screen_colours(picture: "Image") -> "Image":
    if picture.mode.startswith("I"):  # greys of 16 bits, which converting alone would turn white
        picture = picture.point(lambda level: level / 256)
    return picture.convert("RGBA" if picture.has_transparency_data else "RGB")


def _what_else(content: bytes) -> str:
    if content[4:8] == b"ftyp" and content[8:12] in _HEIC_BRANDS:
        return "picture_is_heic"
    if content.startswith(b"%PDF"):
        return "picture_is_pdf"
    return "picture_is_svg" if b"<svg" in content[:4096] else "not_a_picture"
