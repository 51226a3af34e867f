"""The public pages that the council writes itself, as they are typed and as they are published."""

from typing import Annotated

from pydantic import Field, StrictStr

from matcher_lambda.formats.documents.json_document import Document
from matcher_lambda.formats.input import limits
from matcher_lambda.formats.input.prose import Section, parse_prose
from matcher_lambda.wording import Language

# Saving a page checks its real limit, so that the error can name the field.
Typed = Annotated[StrictStr, Field(json_schema_extra={"maxLength": limits.LONG_TEXT_LENGTH})]
ParsedPages = dict[str, dict[Language, tuple[Section, ...]]]


class OwnPages(Document):
    """Each by language. A page that is written in none keeps the site's usual text."""

    home: dict[Language, Typed] = Field(default_factory=dict)
    questions: dict[Language, Typed] = Field(default_factory=dict)

    def parsed(self) -> ParsedPages:
        return {
            page: {language: parse_prose(text) for language, text in texts.items()}
            for page, texts in self
            if texts
        }
