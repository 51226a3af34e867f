"""What the verifier reports."""

from dataclasses import dataclass

from matcher_lambda.wording import Language, say


@dataclass(frozen=True, slots=True)
class Fault:
    """The `property` that a result breaks, how it does so (`code`), and for whom."""

    property: str
    code: str
    candidate: str
    program: str | None = None

    def describe(self, language: Language = "en") -> str:
        name = say(f"fault.{self.property.replace('-', '_')}", language)
        people = {"candidate": self.candidate, "program": self.program}
        return f"{name}: {say(f'fault.{self.code}', language, **people)}"
