"""Seeded tiny XHSTT archives, priced straight from the specification and apart from Folga."""

from typing import NamedTuple

RECORDS = {
    "BrazilInstance1": 41,
    "BR-SA-00": 5,
    "BrazilInstance3": 24,
    "BR-SM-00": 51,
    "BrazilInstance5": 19,
    "BR-SN-00": 35,
    "BrazilInstance7": 53,
    "IT-I4-96": 27,
    **dict.fromkeys(["FI-WP-06", "GR-H1-97", "ZA-LW-09", *(f"Hdtt{n}" for n in range(4, 9))], 0),
}
"""The best known cost of each file of the XHSTT archive that the tests use."""

TIMES = [f"{day}_{n}" for day in ("Mo", "Tu") for n in (1, 2, 3)]
WINDOWS = {"Mo": [0, 1, 2], "Tu": [3, 4, 5], "Early": [0, 1], "Noon": [2, 3, 4]}
TYPES = {"Ana": "Teacher", "Bia": "Teacher", "A": "Class", "Lab": "Room", "Van": "Vehicle"}
EVENTS = {"E1": (3, ["Ana", "A"]), "E2": (2, ["Bia", "A", "Lab"]), "E3": (1, ["Ana", "Lab", "Van"])}
GROUPS = {"All": ["E1", "E2", "E3"], "Two": ["E1", "E2"], "One": ["E1"]}
CURVES = {"Linear": lambda x: x, "Quadratic": lambda x: x * x, "Step": lambda x: min(x, 1)}
KINDS = (
    *("AssignTime", "SplitEvents", "DistributeSplitEvents", "PreferTimes", "SpreadEvents"),
    *("LinkEvents", "OrderEvents", "AvoidSplitAssignments", "AvoidClashes", "LimitWorkload"),
    *("AvoidUnavailableTimes", "LimitIdleTimes", "ClusterBusyTimes", "LimitBusyTimes"),
)


class Case(NamedTuple):
    text: str
    deviations: object
    """From a solution, {event: [(duration, start or None)]}, to each point's deviation."""


def tags(**values):
    return "".join(f"<{tag}>{value}</{tag}>" for tag, value in values.items())


def refs(tag, names):
    return tags(**{f"{tag}s": "".join(f'<{tag} Reference="{name}"/>' for name in names)})


def out(k, least, most):
    return max(0, least - k) + max(0, k - most)


def constraint(kind, body, name="C", required=False, weight=1, curve="Linear"):
    head = tags(Name=name, Required=str(required).lower(), Weight=weight, CostFunction=curve)
    return f'<{kind}Constraint Id="{name}">{head}{body}</{kind}Constraint>\n'


ASSIGN = constraint("AssignTime", tags(AppliesTo=refs("EventGroup", ["All"])), "Assign", True)
CLASHES = constraint("AvoidClashes", tags(AppliesTo=refs("Resource", TYPES)), "Clashes", True)


def archive(constraints, solution=None):
    groups = "".join(
        f'<{"Day" if len(name) == 2 else "TimeGroup"} Id="{name}"/>' for name in WINDOWS
    )
    times = "".join(
        f'<Time Id="{time}"><Day Reference="{time[:2]}"/>'
        f"{refs('TimeGroup', [w for w in ('Early', 'Noon') if n in WINDOWS[w]])}</Time>\n"
        for n, time in enumerate(TIMES)
    )
    types = "".join(f'<ResourceType Id="{name}"/>' for name in dict.fromkeys(TYPES.values()))
    resources = "".join(
        f'<Resource Id="{name}"><ResourceType Reference="{kind}"/></Resource>\n'
        for name, kind in TYPES.items()
    )
    events = "".join(
        f'<Event Id="{name}">{tags(Duration=duration)}<Resources>'
        + "".join(f'<Resource Reference="{r}">{tags(Role=TYPES[r])}</Resource>' for r in people)
        + f"</Resources>{refs('EventGroup', [g for g in GROUPS if name in GROUPS[g]])}</Event>\n"
        for name, (duration, people) in EVENTS.items()
    )
    instance = tags(
        Times=tags(TimeGroups=groups) + times,
        Resources=tags(ResourceTypes=types) + resources,
        Events=tags(EventGroups="".join(f'<EventGroup Id="{g}"/>' for g in GROUPS)) + events,
        Constraints=constraints,
    )
    text = tags(Instances=f'<Instance Id="Tiny">{instance}</Instance>')
    if solution is not None:
        pieces = "".join(
            f'<Event Reference="{name}">{tags(Duration=length)}'
            + ("" if start is None else f'<Time Reference="{TIMES[start]}"/>')
            + "</Event>\n"
            for name, cut in solution.items()
            for length, start in cut
        )
        solved = f'<Solution Reference="Tiny">{tags(Events=pieces)}</Solution>'
        text += tags(SolutionGroups=f'<SolutionGroup Id="S">{solved}</SolutionGroup>')
    return tags(HighSchoolTimetableArchive=text)


def random_solution(rng, complete):
    """Events may clash with each other, but not with themselves."""
    solution = {}
    for name, (duration, _) in EVENTS.items():
        missing = 0 if complete else rng.choice([0, 0, 1, duration])
        pieces = []
        for slot in sorted(rng.sample(range(len(TIMES)), duration - missing)):
            if pieces and sum(pieces[-1]) == slot and rng.random() < 0.7:
                pieces[-1] = (pieces[-1][0] + 1, pieces[-1][1])
            else:
                pieces.append((1, slot))
        solution[name] = pieces + [(missing, None)] * bool(missing)
    return solution


def random_case(rng, kind):
    """The body of a constraint of this kind. A point may be reached twice."""
    events, groups = rng.choices(list(EVENTS), k=3), rng.choices(list(GROUPS), k=2)
    people = rng.choices(list(TYPES), k=3)
    windows = rng.choice([["Mo", "Tu"], ["Early", "Noon"], ["Mo", "Noon"], ["Tu"]])
    slots = {slot for name in windows[:1] for slot in WINDOWS[name]}

    def pair():
        return (least := rng.randint(0, 2)), least + rng.randint(0, 1)

    (least, most), length, each = pair(), rng.randint(1, 2), [pair() for _ in windows]
    if rng.random() < 0.3:
        each = [(0, 1)] * len(windows)
    limits, listed = tags(Minimum=least, Maximum=most), refs("TimeGroup", windows)

    def held(s, event):
        return [t for d, start in s[event] if start is not None for t in range(start, start + d)]

    def busy(s, who):
        return [t for event in EVENTS if who in EVENTS[event][1] for t in held(s, event)]

    def loads(s, who):
        return [sorted(set(busy(s, who)) & set(WINDOWS[name])) for name in windows]

    def starts(s, group, name):
        return sum(start in WINDOWS[name] for event in GROUPS[group] for _, start in s[event])

    def separation(s, _):
        if any(start is None for _, start in s["E2"] + s["E3"]):
            return 0
        return out(min(held(s, "E3")) - max(held(s, "E2")) - 1, least, most)

    def linked(s, group):
        times = [set(held(s, event)) for event in GROUPS[group]]
        return len(set.union(*times) - set.intersection(*times))

    on_events, on_groups = (refs("Event", events), events), (refs("EventGroup", groups), groups)
    on_people = (refs("Resource", people), people)
    ends = '<FirstEvent Reference="E2"/><SecondEvent Reference="E3"/>'
    ends = tags(EventPairs=tags(EventPair=ends + tags(MinSeparation=least, MaxSeparation=most)))
    spread = "".join(
        f'<TimeGroup Reference="{name}">{tags(Minimum=a, Maximum=b)}</TimeGroup>'
        for name, (a, b) in zip(windows, each, strict=True)
    )
    (applies, points), body, deviation = {
        "AssignTime": (on_events, "", lambda s, e: EVENTS[e][0] - len(held(s, e))),
        "SplitEvents": (
            on_events,
            tags(
                MinimumDuration=length, MaximumDuration=2, MinimumAmount=least, MaximumAmount=most
            ),
            lambda s, e: sum(not length <= d <= 2 for d, _ in s[e]) + out(len(s[e]), least, most),
        ),
        "DistributeSplitEvents": (
            on_events,
            tags(Duration=length) + limits,
            lambda s, e: out(sum(d == length for d, _ in s[e]), least, most),
        ),
        "PreferTimes": (
            on_events,
            refs("TimeGroup", windows[:1]) + (tags(Duration=length) if least else ""),
            lambda s, e: sum(
                d for d, at in s[e] if at not in (None, *slots) and (d == length or not least)
            ),
        ),
        "SpreadEvents": (
            on_groups,
            tags(TimeGroups=spread),
            lambda s, g: sum(out(starts(s, g, w), *n) for w, n in zip(windows, each, strict=True)),
        ),
        "LinkEvents": (on_groups, "", linked),
        "OrderEvents": ((ends, [None]), "", separation),
        "AvoidSplitAssignments": (on_groups, tags(Role="Teacher"), lambda s, g: int(g != "One")),
        "AvoidClashes": (on_people, "", lambda s, r: len(busy(s, r)) - len(set(busy(s, r)))),
        "LimitWorkload": (
            on_people,
            limits,
            lambda s, r: out(sum(d for d, who in EVENTS.values() if r in who), least, most),
        ),
        "AvoidUnavailableTimes": (
            on_people,
            refs("Time", [TIMES[slot] for slot in sorted(slots)]),
            lambda s, r: len(slots & set(busy(s, r))),
        ),
        "LimitIdleTimes": (
            on_people,
            listed + limits,
            lambda s, r: out(sum(b[-1] - b[0] + 1 - len(b) for b in loads(s, r) if b), least, most),
        ),
        "ClusterBusyTimes": (
            on_people,
            listed + limits,
            lambda s, r: out(sum(map(bool, loads(s, r))), least, most),
        ),
        "LimitBusyTimes": (
            on_people,
            listed + limits,
            lambda s, r: sum(out(len(b), least, most) for b in loads(s, r) if b),
        ),
    }[kind]
    return Case(tags(AppliesTo=applies) + body, lambda s: [deviation(s, p) for p in points])
