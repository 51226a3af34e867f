import json

from matcher_lambda.formats.documents.to_market import to_market
from matcher_lambda.formats.input.files import File
from matcher_lambda.formats.loading.market_file import read_market_document


def json_file(content, name="market.json"):
    return File(name, json.dumps(content, ensure_ascii=False).encode())


def market_of(document):
    return to_market(read_market_document(json_file(document)).value)


def pairs_of(result):
    return [
        {"candidate": pair.candidate, "program": pair.program, "real": pair.real}
        for pair in result.blocking_pairs
    ]


def program(id_, capacity, ranks, populations=(), members=None):
    """`ranks` maps candidates to ranks, and `members` candidates to their populations."""
    ranking = [
        {"candidate": candidate, "rank": rank, "populations": (members or {}).get(candidate, {})}
        for candidate, rank in ranks.items()
    ]
    return {"id": id_, "capacity": capacity, "populations": list(populations), "ranking": ranking}


def document(rankings, *programs, seed="test"):
    candidates = [{"id": id_, "ranking": list(ranking)} for id_, ranking in rankings.items()]
    return {"format": 1, "seed": seed, "candidates": candidates, "programs": list(programs)}
