"""The mechanisms in their slowest and plainest form, on the verifier's choice functions."""

from dataclasses import replace
from hashlib import sha256
from itertools import chain, combinations, product

from matcher_lambda.core.market import Candidate, Market
from matcher_lambda.verifier.choosing import choose


def subsets(items):
    return map(set, chain.from_iterable(combinations(items, n) for n in range(len(items) + 1)))


class Reference:
    def __init__(self, market, choice):
        self.choice, self.seed = choice, market.seed
        self.lists = {c.id: c.ranking for c in market.candidates}
        self.programs = {m.id: m for m in sorted(market.programs, key=lambda m: m.id)}
        luck = {c: sha256(f"{market.seed}:{c}".encode()).hexdigest() for c in self.lists}
        self.order = {
            m.id: sorted(m.ranking, key=lambda e: (e.rank, luck[e.candidate]))
            for m in market.programs
        }
        self.ranked = {m: [e.candidate for e in order] for m, order in self.order.items()}

    def choose(self, m, applicants):
        ordered = [entry for entry in self.order[m] if entry.candidate in applicants]
        return choose(self.programs[m], self.choice, ordered)

    def place(self, c, m):
        return self.lists[c].index(m) if m in self.lists[c] else len(self.lists[c])

    def da(self):
        tried = dict.fromkeys(self.lists, 0)
        while True:
            at = {c: (*self.lists[c], None)[tried[c]] for c in self.lists}
            held = set().union(*(self.choose(m, group(at, m)) for m in self.programs))
            rejected = [c for c in at if at[c] is not None and c not in held]
            if not rejected:
                return at
            for c in rejected:
                tried[c] += 1

    def blocking(self, at):
        """Each pair in the order of moves, with whom it would drop."""
        for m in self.programs:
            for c in self.ranked[m]:
                if self.place(c, m) < self.place(c, at[c]):
                    chosen = self.choose(m, group(at, m) | {c})
                    if c in chosen:
                        yield c, m, group(at, m) - chosen

    def candidate_stage(self, at):
        while move := next(((c, m) for c, m, dropped in self.blocking(at) if not dropped), None):
            at = {**at, move[0]: move[1]}
        return at

    def program_move(self, at):
        for c, m, dropped in self.blocking(at):
            if at[c] is None and len(dropped) == 1:
                [d] = dropped
                if all(d not in self.ranked[m2] for m2 in self.lists[d][self.place(d, m) + 1 :]):
                    return {**at, c: m, d: None}
        return None

    def pareto_2019(self):
        at, seen = self.da(), []
        while (at := self.candidate_stage(at)) not in seen and self.program_move(at):
            seen.append(at)
            while moved := self.program_move(at):
                at = moved
        return at

    def refill(self, held):
        """Each holder is in the report. The verifier's choice runs on what the holders leave."""
        at = {c: held[c] if held[c] in own else None for c, own in self.lists.items()}
        while True:
            above = {c: own[: self.place(c, at[c])] for c, own in self.lists.items()}
            candidates = [Candidate(c, own) for c, own in above.items()]
            rest = Market(candidates, [self._left_of(m, at) for m in self.programs], self.seed)
            moved = {c: m for c, m in Reference(rest, self.choice).da().items() if m}
            if not moved:
                return at
            at |= moved

    def _left_of(self, m, at):
        program = self.programs[m]
        holders = [entry for entry in program.ranking if at[entry.candidate] == m]

        def less(bound, number):
            taken = sum(number in entry.populations for entry in holders)
            return bound and max(bound - taken, 0)

        populations = tuple(
            replace(
                p, minimum_target=less(p.minimum_target, n), maximum_quota=less(p.maximum_quota, n)
            )
            for n, p in enumerate(program.populations)
        )
        ranking = tuple(replace(entry, rank=entry.rank + 1) for entry in program.ranking)
        seats = max(program.capacity - len(holders), 0)
        return replace(program, capacity=seats, populations=populations, ranking=ranking)

    def stable_matchings(self):
        options = [
            [None, *(m for m in own if c in self.ranked[m])] for c, own in self.lists.items()
        ]
        for places in product(*options):
            at = dict(zip(self.lists, places, strict=True))
            is_whole = all(self.choose(m, group(at, m)) == group(at, m) for m in self.programs)
            if is_whole and not any(self.blocking(at)):
                yield at


def group(at, m):
    return {c for c in at if at[c] == m}
