"""What a reader returns: the data, its warnings, and how the file was understood."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Generic, TypeVar

from matcher_lambda.formats.documents.account import Account
from matcher_lambda.formats.input.problems import Problem

T = TypeVar("T", covariant=True)


@dataclass(frozen=True)
class Reading(Generic[T]):
    """What was read from an input that has no error. Only a spreadsheet has an `account`."""

    value: T
    warnings: Sequence[Problem] = ()
    account: Account | None = None
