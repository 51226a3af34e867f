"""The audit bundle: all that is needed to recompute a released match offline."""

import io
import json
import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from hashlib import sha256
from typing import Literal
from zipfile import ZIP_DEFLATED, ZipFile

from matcher_lambda.core.lottery import lottery_order
from matcher_lambda.formats.documents.json_document import Document, read_document, to_json
from matcher_lambda.formats.documents.market_document import MarketDocument
from matcher_lambda.formats.documents.result_document import ResultDocument
from matcher_lambda.formats.input.archives import unzipped
from matcher_lambda.formats.input.files import File
from matcher_lambda.formats.input.ids import ERASED
from matcher_lambda.formats.input.problems import InputError, error
from matcher_lambda.formats.loading.market_file import read_market_document

_MEMBERS = ("audit.json", "snapshot.json", "result.json")
_HELD = "held.json"
_SEASON_SEED = re.compile(r"([0-9a-f]{32}):.*", re.DOTALL)


class Audit(Document):
    format: Literal[1] = 1
    season: str
    run: str
    software: str
    is_rehearsal: bool
    commitment: str
    seed: str


@dataclass(frozen=True)
class Bundle:
    """Only a later round's has `held`: the seats from which it began."""

    audit: Audit
    snapshot: MarketDocument
    result: ResultDocument
    held: ResultDocument | None = None

    @property
    def erased(self) -> int:
        return sum(candidate.id.startswith(ERASED) for candidate in self.snapshot.candidates)


def commitment_to(secret: str) -> str:
    return sha256(secret.encode()).hexdigest()


def rehearsal_commitment(seed: str, order: Sequence[str] | None) -> str:
    """A rehearsal has no secret, so it commits to its market's own lottery."""
    return commitment_to(json.dumps(["rehearsal", seed, order]))


def write_bundle(bundle: Bundle) -> bytes:
    snapshot = bundle.snapshot.model_dump_json().encode()
    contents = (to_json(bundle.audit, indent=1), snapshot, bundle.result.to_json())
    file = io.BytesIO()
    with ZipFile(file, "w", ZIP_DEFLATED) as archive:
        for name, content in zip(_MEMBERS, contents, strict=True):
            archive.writestr(name, content)
        if bundle.held:
            archive.writestr(_HELD, bundle.held.to_json())
    return file.getvalue()


def read_bundle(file: File) -> Bundle:
    members = unzipped(file.content, (*_MEMBERS, _HELD)) or {}
    if not members.keys() >= set(_MEMBERS):
        raise InputError(error("not_an_audit", file.place))
    audit, snapshot, result = (File(name, members[name]) for name in _MEMBERS)
    market = read_market_document(snapshot).value
    held = read_document(File(_HELD, members[_HELD]), ResultDocument) if _HELD in members else None
    return Bundle(read_document(audit, Audit), market, read_document(result, ResultDocument), held)


def lottery_faults(bundle: Bundle, commitment: str | None) -> Iterator[str]:
    """The names of the ways in which the lottery is not the one that was committed to."""
    audit, order = bundle.audit, bundle.snapshot.lottery
    if commitment is not None and commitment.strip().lower() != audit.commitment:
        yield "other_commitment"
    if not audit.seed == bundle.snapshot.seed == bundle.result.seed == (bundle.held or audit).seed:
        yield "seeds_differ"
    if audit.is_rehearsal:
        if rehearsal_commitment(audit.seed, order) != audit.commitment:
            yield "seed_not_committed"
        return
    secret = _SEASON_SEED.fullmatch(audit.seed)
    if secret is None or commitment_to(secret[1]) != audit.commitment:
        yield "seed_not_committed"
    # An explicit order is there only to keep the places of those who were erased.
    named = tuple(id_ for id_ in order or () if not id_.startswith(ERASED))
    if named != lottery_order(named, audit.seed):
        yield "order_not_drawn"
