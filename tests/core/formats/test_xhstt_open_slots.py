"""XHSTT's open slots, priced straight from the specification and apart from Folga."""

import random
from dataclasses import replace
from xml.etree import ElementTree

import pytest

from core.check.checker import check_timetable
from core.errors import InputError
from core.formats import read_school, read_timetable, write_school, write_timetable
from core.formats.faults import Caveat
from core.rules.in_force import hard_rules
from core.search.effort import Effort, Status
from core.search.timetable import search
from tests.tiny import possible, ruled_school, with_choices
from tests.xhstt_cases import constraint, out, refs, tags

TYPES = {"Teacher": ["Ana", "Bia", "Caio"], "Room": ["Lab", "Gym"]}
ROLES = {"Main": "Teacher", "Aide": "Teacher", "Where": "Room"}
EVENTS = {
    "E1": (2, 2, ["Main", "Where"]),
    "E2": (2, 3, ["Main", "Aide", "Where"]),
    "E3": (1, 1, ["Main"]),
}
"""Duration, workload and roles. E3's is preassigned to Caio."""
TIMES = 5
EVERYONE = refs("Resource", [name for names in TYPES.values() for name in names])


def on(events, role):
    return tags(AppliesTo=refs("Event", events), Role=role)


BASE = "".join(
    (
        constraint("AssignTime", tags(AppliesTo=refs("Event", EVENTS)), "Times", True),
        constraint("AvoidClashes", tags(AppliesTo=EVERYONE), "Clashes", True),
        constraint("AssignResource", on(EVENTS, "Main"), "Main", True),
        constraint("AssignResource", on(EVENTS, "Where"), "Where", True),
        constraint("AssignResource", on(EVENTS, "Aide"), "Aide", weight=7),
    )
)


def archive(constraints, solution=None):
    """A solution gives each event's pieces as (duration, start, {role: resource})."""
    events = "".join(
        f'<Event Id="{name}">{tags(Duration=duration, Workload=workload)}<Resources>'
        + "".join(
            ('<Resource Reference="Caio">' if name == "E3" else "<Resource>")
            + f'{tags(Role=role)}<ResourceType Reference="{ROLES[role]}"/></Resource>'
            for role in roles
        )
        + f"</Resources>{refs('EventGroup', ['All'] if name == 'E3' else ['All', 'Open'])}</Event>"
        for name, (duration, workload, roles) in EVENTS.items()
    )
    resources = tags(ResourceTypes="".join(f'<ResourceType Id="{kind}"/>' for kind in TYPES))
    for kind, names in TYPES.items():
        resources += "".join(
            f'<Resource Id="{n}"><ResourceType Reference="{kind}"/></Resource>' for n in names
        )
    instance = tags(
        Times="".join(f'<Time Id="{n}"/>' for n in range(TIMES)),
        Resources=resources,
        Events=tags(EventGroups='<EventGroup Id="All"/><EventGroup Id="Open"/>') + events,
        Constraints=constraints,
    )
    pieces = "".join(
        f'<Event Reference="{name}">{tags(Duration=length)}<Time Reference="{start}"/><Resources>'
        + "".join(
            f'<Resource Reference="{who}">{tags(Role=r)}</Resource>' for r, who in given.items()
        )
        + "</Resources></Event>"
        for name, own in (solution or {}).items()
        for length, start, given in own
    )
    solved = tags(SolutionGroup=f'<Solution Reference="I">{tags(Events=pieces)}</Solution>')
    instances = f'<Instance Id="I">{instance}</Instance>'
    return tags(HighSchoolTimetableArchive=tags(Instances=instances, SolutionGroups=solved))


def random_solution(rng):
    main, aide = rng.sample(TYPES["Teacher"], 2)
    staff = {
        "E1": {"Main": rng.choice(TYPES["Teacher"])},
        "E2": {"Main": main} | rng.choice([{}, {"Aide": aide}]),
    }
    solution = {"E3": [(1, 4, {"Main": "Caio"})]}
    for first, name in ((0, "E1"), (2, "E2")):
        cut = rng.choice([[(2, first)], [(1, first), (1, first + 1)]])
        solution[name] = [
            (*piece, staff[name] | {"Where": rng.choice(TYPES["Room"])}) for piece in cut
        ]
    return solution


def solution_in(path):
    solution = {name: [] for name in EVENTS}
    for piece in ElementTree.parse(path).iterfind("SolutionGroups/*/Solution/Events/Event"):
        given = {each.findtext("Role"): each.get("Reference") for each in piece.iter("Resource")}
        length, start = int(piece.findtext("Duration")), int(piece.find("Time").get("Reference"))
        name = piece.get("Reference")
        solution[name].append((length, start, {"Main": "Caio"} if name == "E3" else given))
    return solution


def held(solution, role, events=("E1", "E2")):
    return [(length, given.get(role)) for name in events for length, _, given in solution[name]]


def busy(solution, who):
    pieces = (piece for own in solution.values() for piece in own)
    return [
        t
        for d, start, given in pieces
        for each in given.values()
        if each == who
        for t in range(start, start + d)
    ]


def workload(solution, who):
    return sum(EVENTS[name][1] for name, own in solution.items() if who in own[0][2].values())


def group(name, role):
    return tags(AppliesTo=refs("EventGroup", [name]), Role=role)


CASES = {
    "preferred teachers": (
        "PreferResources",
        on(EVENTS, "Main") + refs("Resource", ["Ana"]),
        lambda s: sum(d for d, who in held(s, "Main") if who != "Ana"),
    ),
    "preferred rooms": (
        "PreferResources",
        on(EVENTS, "Where") + refs("Resource", ["Lab"]),
        lambda s: sum(d for d, who in held(s, "Where") if who != "Lab"),
    ),
    "one teacher": (
        "AvoidSplitAssignments",
        group("Open", "Main"),
        lambda s: len({w for _, w in held(s, "Main")}) - 1,
    ),
    "one teacher, who is preassigned": (
        "AvoidSplitAssignments",
        group("All", "Main"),
        lambda s: len({w for _, w in held(s, "Main", EVENTS)}) - 1,
    ),
    "one room": (
        "AvoidSplitAssignments",
        group("Open", "Where"),
        lambda s: len({w for _, w in held(s, "Where")}) - 1,
    ),
    "workload": (
        "LimitWorkload",
        tags(AppliesTo=refs("Resource", ["Ana", "Caio"]), Minimum=1, Maximum=3),
        lambda s: sum(out(workload(s, who), 1, 3) for who in ("Ana", "Caio")),
    ),
    "unavailable": (
        "AvoidUnavailableTimes",
        tags(AppliesTo=refs("Resource", ["Bia", "Gym"])) + refs("Time", "123"),
        lambda s: sum(t in (1, 2, 3) for who in ("Bia", "Gym") for t in busy(s, who)),
    ),
}


def aides_missing(solution):
    return 7 * sum(length for length, who in held(solution, "Aide", ["E2"]) if who is None)


@pytest.mark.parametrize("case", CASES)
def test_a_solution_costs_what_the_specification_says_and_is_written_back(case, tmp_path):
    kind, body, deviation = CASES[case]
    path, deviations = tmp_path / "i.xml", set()
    for seed in range(12):
        solution = random_solution(random.Random(seed))
        path.write_text(archive(BASE + constraint(kind, body), solution))
        school = read_school(path)
        check = check_timetable(school, timetable := read_timetable(path, school))
        assert (check.broken, check.cost) == ((), deviation(solution) + aides_missing(solution))
        write_timetable(school, timetable, tmp_path / "out.xml", original=path)
        assert solution_in(tmp_path / "out.xml") == solution
        deviations.add(deviation(solution))
    assert len(deviations) > 1


@pytest.mark.parametrize("case", CASES)
def test_what_the_search_chooses_keeps_a_hard_constraint(case, tmp_path):
    kind, body, deviation = CASES[case]
    hard = BASE.replace("false", "true") + constraint(kind, body, required=True)
    (path := tmp_path / "i.xml").write_text(archive(hard))
    school = read_school(path)
    found = search(school, hard_rules(school), Effort(jobs=1))
    write_timetable(school, found.timetable, tmp_path / "out.xml", original=path)
    solution = solution_in(tmp_path / "out.xml")
    assert (deviation(solution), aides_missing(solution)) == (0, 0)
    times = (busy(solution, who) for names in TYPES.values() for who in names)
    assert all(len(own) == len(set(own)) for own in times)


def test_the_limits_are_said(tmp_path):
    on_room = constraint(
        "LimitWorkload", tags(AppliesTo=refs("Resource", ["Lab"]), Minimum=0, Maximum=1)
    )
    (path := tmp_path / "i.xml").write_text(archive(BASE + on_room))
    school = read_school(path, warnings=(warnings := []))
    assert [remark.source for remark in school.unsupported_wishes] == ["C"]
    assert [(type(remark), remark.source) for remark in warnings] == [(Caveat, "E1")]


def test_a_school_with_choices_is_as_possible_in_xhstt(tmp_path):
    verdicts = []
    for kind in ("workload", "same_teacher", "unavailable", "daily_limit", "room_closed", "split"):
        for seed in range(8):
            rng = random.Random(f"{kind} {seed}")
            school = with_choices(rng, ruled_school(rng, [kind], 2), weeks=False)
            try:
                write_school(school, path := tmp_path / "school.xml")
            except InputError:
                continue
            again = read_school(path)
            found = search(again, hard_rules(again), Effort(jobs=1))
            assert (found.status is Status.FEASIBLE) == possible(school), school
            verdicts.append((found.status, bool(school.choices)))
    assert {(Status.FEASIBLE, True), (Status.INFEASIBLE, True)} <= set(verdicts)


def test_a_cycle_is_refused(tmp_path):
    school = ruled_school(random.Random(0), ["unavailable"], 1)
    with pytest.raises(InputError, match="cycle of weeks"):
        write_school(
            replace(school, week=replace(school.week, weeks=("A", "B"))), tmp_path / "s.xml"
        )
