"""The PyPI package `matching`, on a plain market."""

from matching import Player
from matching.algorithms import hospital_resident
from matching.players import Hospital

from matcher_lambda import Market


def peer_assignment(market: Market) -> dict[str, str | None]:
    """Build its players and solve. It needs mutual lists, and no program without seats."""
    residents = {candidate.id: Player(candidate.id) for candidate in market.candidates}
    hospitals = {program.id: Hospital(program.id, program.capacity) for program in market.programs}
    for candidate in market.candidates:
        residents[candidate.id].set_prefs([hospitals[program] for program in candidate.ranking])
    for program in market.programs:
        hospitals[program.id].set_prefs([residents[entry.candidate] for entry in program.ranking])
    listing = [resident for resident in residents.values() if resident.prefs]
    groups = hospital_resident(listing, list(hospitals.values()))
    placed = {member.name: hospital.name for hospital, group in groups.items() for member in group}
    return {candidate: placed.get(candidate) for candidate in residents}
