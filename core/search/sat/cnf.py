"""Gates and counts as clauses.

A count is added up by bunch (one unit's starts on one day), then by day, then over the week, and
the first two levels are shared between counts. So a daily limit and a weekly load speak of the
same few literals, and what the solver learns is about days rather than single periods.
"""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from itertools import combinations, groupby, zip_longest
from math import comb

from core.logic.formula import FALSE, TRUE, Bunch, Count, Formula, simplified
from core.search.sat.counters import Clause, Clauses, Counter, flipped

_FEW_CLAUSES = 12
"""A limit that takes no more clauses than this when spelt out gets no counter."""
_BATCH = 10_000
_LONGEST_DAY = 24
"""A day's counter is kept whole, to be shared, if it has no more outputs than this."""


class Encoder(Clauses):
    """Collects clauses for a growing formula; `take` hands over those that are new."""

    def __init__(self, formula: Formula) -> None:
        super().__init__(formula)
        self.clauses.append((TRUE,))
        self._gates = self._counts = 0
        self._day: dict[int, int | None] = {}
        self._exclusive: set[Bunch] = set()
        self._bunch_counters: dict[tuple[int, ...], Counter] = {}
        self._day_counters: dict[tuple[int, ...], Counter] = {}

    def take(self) -> list[Clause]:
        return [clause for batch in self.batches() for clause in batch]

    def batches(self) -> Iterator[list[Clause]]:
        """What `take` would give, a little at a time, so that it never all stands in memory."""
        counts = self.formula.counts
        while self._counts < len(counts):
            self.add(counts[self._counts])
            self._counts += 1
            if len(self.clauses) > _BATCH:
                yield self._batch()
        self._add_gates()
        yield self._batch()

    def _batch(self) -> list[Clause]:
        clauses, self.clauses = self.clauses, []
        return clauses

    def add(self, count: Count) -> None:
        simple = simplified(count)
        if simple is None:
            return
        lits, least, most, when = simple
        unless = [-lit for lit in when]
        if least > most:
            self.clauses.append((-TRUE, *unless))
        elif self._is_plain(lits, least, most):
            if not self._spell_out(lits, least, most, unless):
                self.between([(lit,) for lit in lits], least, most, unless)
        else:
            self._add_gates()
            self._add_in_parts(lits, least, most, unless)

    def _add_gates(self) -> None:
        gates, clauses = self.formula.gates, self.clauses
        for var, lits, _ in gates[self._gates :]:
            clauses.append((-var, *lits))
            clauses += [(-lit, var) for lit in lits]
            self._day[var] = self._day_of(lits[0])
        self._gates = len(gates)

    def _day_of(self, lit: int) -> int | None:
        bunch = self.formula.bunch_of.get(abs(lit))
        return bunch.day if bunch else self._day.get(abs(lit))

    def _is_plain(self, lits: Sequence[int], least: int, most: int) -> bool:
        """Whether sharing has nothing to offer, as for a clause or a clash."""
        if most == 0 or least == len(lits) or (least <= 1 and most >= len(lits) - 1 and most > 1):
            return True
        if most > 1:
            return False
        bunch_of = self.formula.bunch_of.get
        return not any(
            (bunch := bunch_of(a)) and bunch.most == 1 and bunch is bunch_of(b)
            for a, b in (lits[:2], lits[-2:])
        )

    def _add_in_parts(self, lits: Sequence[int], least: int, most: int, unless: Clause) -> None:
        days: dict[int | None, list[Counter]] = defaultdict(list)
        for bunch, alike in groupby(lits, self.formula.bunch_of.get):
            members = tuple(alike)
            if bunch and members[0] != members[-1] and (counter := self._bunched(bunch, members)):
                days[bunch.day].append(counter)
            else:
                for lit, repeats in groupby(members):
                    days[self._day_of(lit)].append(tuple(repeats))
        outputs = [lit for parts in days.values() for part in parts for lit in part]
        most = min(most, len(outputs))
        if least > most:
            self.clauses.append((-TRUE, *unless))
        elif not self._spell_out(outputs, least, most, unless):
            parts = days.pop(None, [])
            for day in days.values():
                parts += [self._daily(day)] if sum(map(len, day)) <= _LONGEST_DAY else day
            self.between(parts, least, most, unless)

    def _bunched(self, bunch: Bunch, lits: tuple[int, ...]) -> Counter:
        """The counter of some of a bunch's literals. It enforces the limit that it relies on."""
        if lits not in self._bunch_counters:
            parts: dict[int, list[int]] = defaultdict(list)
            for lit in lits:
                parts[lit].append(lit)
            if bunch.most == 1:
                if bunch not in self._exclusive:
                    self._exclusive.add(bunch)
                    self.at_most_one(bunch.lits)
                levels = zip_longest(*parts.values(), fillvalue=FALSE)
                self._bunch_counters[lits] = [self.formula.any(level, True) for level in levels]
            else:
                most = bunch.most * max(map(len, parts.values()))
                counter = self.total(list(parts.values()), most + 1)
                self.clauses += [(-lit,) for lit in counter[most:]]
                self._bunch_counters[lits] = counter[:most]
        return self._bunch_counters[lits]

    def _daily(self, parts: list[Counter]) -> Counter:
        if parts[0][0] < 0:
            return flipped(self._daily(list(map(flipped, parts))))
        key = tuple(lit for part in parts for lit in part)
        if key not in self._day_counters:
            self._day_counters[key] = self.total(parts, len(key))
        return self._day_counters[key]

    def _spell_out(self, lits: Sequence[int], least: int, most: int, unless: Clause) -> bool:
        """Encode the count without a counter, if that is short. Returns whether it was."""
        size, clauses = len(lits), self.clauses
        chained = most == 1 and not unless
        if not (chained or _is_short(size, most)) or not _is_short(size, size - least):
            return False
        if chained:
            self.at_most_one(lits)
        else:
            negated = [-lit for lit in lits]
            clauses += [(*chosen, *unless) for chosen in combinations(negated, most + 1)]
        if least:
            clauses += [(*chosen, *unless) for chosen in combinations(lits, size - least + 1)]
        return True


def _is_short(size: int, most: int) -> bool:
    if most == 0 or most >= size - 1:
        return True
    return size <= _FEW_CLAUSES and comb(size, most + 1) <= _FEW_CLAUSES
