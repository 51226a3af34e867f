"""Checking a market takes no pass over the roster's values for each program."""

from infra.generation.market import Size, generate_market
from matcher_lambda.formats.documents import population_checks


def test_the_checks_of_populations_go_over_no_rosters_values(monkeypatch):
    looked_at = []

    class Watched(set):
        def __iter__(self):
            for value in super().__iter__():
                looked_at.append(value)
                yield value

    market = generate_market(Size.at_scale(0.3), "1")
    values = population_checks.values_by_attribute(market.candidates)
    watched = {name: Watched(own) for name, own in values.items()}
    monkeypatch.setattr(population_checks, "values_by_attribute", lambda _: watched)
    assert any(one.attribute == "school" for own in market.programs for one in own.populations)

    list(population_checks.check_populations(market))

    assert len(looked_at) < len(values["school"])
