"""The pictures of programs' pages. The season holds each one, and the site has a copy to show."""

from base64 import b64decode, b64encode
from typing import Annotated

from pydantic import AfterValidator

from matcher_lambda.season.state.season import Season
from matcher_lambda.season.storage import keys
from matcher_lambda.season.storage.parallel import in_parallel
from matcher_lambda.season.storage.store import Record

PICTURE_TYPE = "image/webp"
# A name never gets other content. But a picture that was taken down must soon leave the caches.
PICTURE_CACHING = "public, max-age=3600"


def _base64(text: str) -> str:
    b64decode(text, validate=True)
    return text


class StoredPicture(Record):
    """In base64, as a backup holds only JSON. One that was taken down is left empty."""

    webp: Annotated[str, AfterValidator(_base64)] = ""


def put_up(season: Season, name: str, webp: bytes) -> None:
    """The season's object comes first, so that an erasure finds whatever the site has."""
    season.store.write(season.keys.picture(name), StoredPicture(webp=b64encode(webp).decode()))
    address = season.keys.public_picture(name)
    season.deployment.site.publish(address, webp, PICTURE_TYPE, PICTURE_CACHING)


def take_down(season: Season, name: str) -> None:
    season.deployment.site.delete(season.keys.public_picture(name))
    season.store.write(season.keys.picture(name), StoredPicture())


def put_up_all(season: Season, source: Season) -> None:
    """Those of the season's pages, from an earlier season or from its own restored objects."""

    def copy(name: str) -> None:
        stored = source.store.get(source.keys.picture(name), StoredPicture)
        if stored and stored.webp:
            put_up(season, name, b64decode(stored.webp))

    in_parallel(copy, [name for page in season.record.pages.values() for name in page.pictures])


def clear_site_of(season: Season) -> None:
    names = map(keys.name_in, season.store.keys(season.keys.pictures))
    in_parallel(season.deployment.site.delete, list(map(season.keys.public_picture, names)))
