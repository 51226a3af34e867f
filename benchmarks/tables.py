"""Reading a market of tables, against the same market as a document."""

import csv
from functools import partial
from pathlib import Path
from random import Random
from time import process_time

from benchmarks.measuring import best_of, cost_of
from matcher_lambda import load_market
from matcher_lambda.formats.documents.json_document import to_json
from matcher_lambda.formats.loading.market_file import read_market

_CANDIDATES, _PROGRAMS, _TIMES = 7566, 919, 7


def against_a_document(scratch: Path) -> None:
    """Three CSV tables of a city's school admissions, with about 49,000 rows."""
    _write_tables(tables := scratch / "tables")
    compare(tables, scratch / "market.json")


def compare(tables: Path, document: Path) -> None:
    document.write_bytes(to_json(read_market(tables).value))
    ways = {"mechinot match": _as_command, "load_market, in a running process": _in_process}
    for name, seconds_of in ways.items():
        runs = [(seconds_of(tables), seconds_of(document)) for _ in range(_TIMES)]
        ours, usual = map(min, zip(*runs, strict=True))
        print(f"{name}: tables {ours:.2f} s, document {usual:.2f} s, ratio {ours / usual:.1f}")


def _as_command(market: Path) -> float:
    return cost_of("match", market, "--seed", "1", "--json").seconds


def _in_process(market: Path) -> float:
    return best_of(1, partial(load_market, market, on_warning=id), process_time)[0]


def _write_tables(folder: Path) -> None:
    random, programs = Random("tables"), [f"p{number}" for number in range(_PROGRAMS)]
    choices = [
        (str(10**7 + number), program, place)
        for number in range(_CANDIDATES)
        for place, program in enumerate(random.sample(programs, random.choice((2, 3, 3, 5))), 1)
    ]
    lists: dict[str, list[str]] = {}
    for id_, program, _ in random.sample(choices, len(choices)):
        lists.setdefault(program, []).append(id_)
    ranks = [(p, id_, rank) for p, ids in lists.items() for rank, id_ in enumerate(ids, 1)]
    tables: dict[str, list[tuple[object, ...]]] = {
        "programs": [("ID", "Seats"), *((id_, random.randint(1, 15)) for id_ in programs)],
        "choices": [("ID", "Program", "Choice"), *choices],
        "ranks": [("Program", "ID", "Ranking"), *ranks],
    }
    folder.mkdir()
    for name, rows in tables.items():
        with (folder / f"{name}.csv").open("w", encoding="utf-8", newline="") as file:
            csv.writer(file).writerows(rows)
