import io

import pytest
from PIL import ExifTags, Image

from matcher_lambda.formats.input.files import File
from matcher_lambda.formats.input.pictures import small_webp
from matcher_lambda.formats.input.problems import InputError
from tests.support.pictures import BLUE, RED, opened, picture


def saved(drawn, kind="PNG"):
    drawn.save(file := io.BytesIO(), kind)
    return file.getvalue()


def made(content, side=200):
    return small_webp(File("a.jpg", content), side)


def test_a_phones_photo_comes_out_upright_small_and_with_no_metadata():
    exif = Image.Exif()
    exif[ExifTags.Base.Orientation], exif[ExifTags.Base.Artist] = 6, "Secret Name"
    exif[ExifTags.IFD.GPSInfo] = {ExifTags.GPS.GPSLatitude: (32.0, 5.0, 1.0)}
    photo = picture((1600, 800), "JPEG", exif=exif, comment="Secret", xmp=b"<x>Secret</x>")
    content = made(photo + b"Secret")
    small = opened(content)
    assert (small.format, small.size, dict(small.getexif())) == ("WEBP", (100, 200), {})
    assert small.getpixel((50, 10)) == pytest.approx(RED, abs=12)
    assert small.getpixel((50, 190)) == pytest.approx(BLUE, abs=12)
    assert not any(mark in content for mark in (b"Secret", b"EXIF", b"XMP", b"ICCP"))


@pytest.mark.parametrize(
    ("kind", "mode"), [("JPEG", "CMYK"), ("PNG", "P"), ("GIF", "P"), ("WEBP", "RGB")]
)
def test_every_usual_kind_keeps_its_colours_and_is_never_enlarged(kind, mode):
    small = opened(made(picture(kind=kind, mode=mode)))
    assert small.size == (60, 40)
    assert small.getpixel((5, 5)) == pytest.approx(RED, abs=25)


def test_transparency_and_deep_greys_survive():
    assert opened(made(saved(Image.new("RGBA", (9, 9))))).getpixel((4, 4))[3] == 0
    grey = opened(made(saved(Image.new("I;16", (9, 9), 2**15))))
    assert grey.getpixel((4, 4)) == pytest.approx((128, 128, 128), abs=4)


REFUSED = {
    "picture_is_heic": b"\0\0\0\x18ftypheic\0\0\0\0mif1heic",
    "picture_is_pdf": b"%PDF-1.7\n",
    "picture_is_svg": b'<?xml version="1.0"?><svg onload="alert(1)"/>',
    "not_a_picture": picture(kind="TIFF"),
    "picture_damaged": picture((600, 400), "JPEG")[:-900],
    "picture_too_many_pixels": saved(Image.new("1", (5000, 4001))),
}


@pytest.mark.parametrize("code", REFUSED)
def test_what_cannot_be_published_is_named(code):
    with pytest.raises(InputError) as refusal:
        made(REFUSED[code])
    assert [problem.code for problem in refusal.value.problems] == [code]
