"""Type a small file as rows of cells, and see what was made of it. The ids are generated."""

from matcher_lambda import InputError
from matcher_lambda.formats.input.files import File
from matcher_lambda.formats.input.problems import merge_alike
from tests.support.bad_input import as_csv
from tests.support.workbooks import workbook

IDS = ["990001000", "990001018", "990001026", "990001034", "990001042", "990001059"]
ONE, TWO, THREE, FOUR, FIVE, SIX = IDS


def file_of(content):
    """Bytes as they are, a list of rows as CSV, and a mapping of sheets as a workbook."""
    if isinstance(content, dict):
        return File("typed.xlsx", workbook(content))
    return File("typed", content if isinstance(content, bytes) else as_csv(content))


def codes_of(problems):
    for problem in problems:
        assert problem.describe("en") != problem.describe("he")
    return [problem.code for problem in merge_alike(problems)]


def refusal(read, *arguments, **options):
    try:
        read(*arguments, **options)
    except InputError as refused:
        errors = [problem for problem in refused.problems if problem.severity == "error"]
        return codes_of(errors), str(refused)
    raise AssertionError("It was accepted.")


def named(rows):
    """The rows under a first column of names, so that nobody is told that there are none."""
    return [["Test Someone" if at else "Name", *row] for at, row in enumerate(rows)]
