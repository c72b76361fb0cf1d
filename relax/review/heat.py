"""Supply against demand, period by period."""

from core.proofs.capacity import Capacity
from core.proofs.openings import each_week
from core.proofs.windows import Transport
from core.reports.data import Heat as Heat
from core.rules.in_force import hard_rules
from core.school import School, Time


def heat_map(school: School) -> dict[Time, Heat]:
    """In a cycle, each period as it is in the week in which it is worst off."""
    weeks = [_heat(Capacity(week)) for week in each_week(school, hard_rules(school))]
    return {time: min((week[time] for week in weeks), key=_slack) for time in school.week.times}


def _slack(heat: Heat) -> tuple[int, int]:
    return ("short", "tight", "fine").index(heat.state), heat.available - heat.needed


def _heat(capacity: Capacity) -> dict[Time, Heat]:
    week = capacity.week
    transport = Transport(capacity, "class", "teacher")
    short_days = [_is_short(transport, day) for day in week.day_masks]
    everyone = range(len(transport.takers))
    heat = {}
    for slot, time in enumerate(week.times):
        times = 1 << slot
        needy = [n for n in everyone if transport.need(n, times).periods]
        courses = [c for n in needy or everyone for c in transport.links[n].items()]
        givers = {giver or c for giver, c in courses if capacity[c].open & times}
        # Subgroups that are taught together need one teacher between them.
        needed = len(_separate([transport.takers[n][1] for n in needy]))
        if short_days[week.day_of[slot]] or _is_short(transport, times):
            heat[time] = Heat(needed, len(givers), "short")
        else:
            heat[time] = Heat(needed, len(givers), "tight" if len(givers) <= needed > 0 else "fine")
    return heat


def _is_short(transport: Transport, times: int) -> bool:
    """A week that is overfull needs too much everywhere; only what cannot be filled is marked."""
    size = times.bit_count()
    shortages = transport.shortages(times)
    return any(s.have < sum(min(need, size) for _, need in s.demands) for s in shortages)


def _separate(groups: list[frozenset[str]]) -> list[frozenset[str]]:
    """Some of the groups, no two of which share a course."""
    chosen: list[frozenset[str]] = []
    for group in groups:
        if all(group.isdisjoint(other) for other in chosen):
            chosen.append(group)
    return chosen
