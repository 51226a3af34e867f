"""The demo's first page, which offers each role. No real site has it: it gives links away."""

from collections.abc import Mapping
from dataclasses import dataclass

from flask import Blueprint, abort, render_template

from infra.local.outbox import OUTBOX
from infra.local.year.timetable import DAY_OF, Stage
from matcher_lambda.wording import DIRECTIONS, LANGUAGES, Language, say
from portal.assets import fingerprint


@dataclass(frozen=True)
class Offer:
    """`links` are by language, and then by role."""

    stage: Stage
    links: Mapping[Language, Mapping[str, str]]


def address_of_first_page(language: str) -> str:
    return f"/{language}/demo.html"


class FirstPage:
    """There is none until the year has been played, and there is an `offer`."""

    offer: Offer | None = None

    def routes(self) -> Blueprint:
        routes = Blueprint("first_page", __name__)
        routes.get(address_of_first_page(f"<any({', '.join(LANGUAGES)}):language>"))(self._page)
        return routes

    def _page(self, language: Language) -> str:
        offer = self.offer or abort(404)
        return render_template(
            "first-page.html",
            language=language,
            direction=DIRECTIONS[language],
            others={own: address_of_first_page(own) for own in LANGUAGES if own != language},
            stage=offer.stage,
            stages=list(DAY_OF),
            links=offer.links[language],
            outbox=OUTBOX,
            version=fingerprint(),
            say=say,
            t=lambda key: say(key, language),
        )
