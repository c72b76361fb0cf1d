"""The card deck of da Mata (1989), read."""

import re
from dataclasses import replace

from core.formats.files import decode
from core.rules import Rule, Scope
from core.rules.availability import Pin, Unavailable
from core.rules.daily import DailyLimit
from core.rules.days_off import DayOff
from core.rules.spread import Blocks, Unbroken
from core.school import Course, Remark, School, SchoolClass, Teacher, ThesisOptions, Time, Week

WEEK = Week(("SEG", "TER", "QUA", "QUI", "SEX"), ("1H", "2H", "3H", "4H", "5H"))


def read_deck(text: str) -> School:
    cards: dict[str, list[str]] = {}
    for line in text.splitlines():
        found = re.match(r"\s*([A-Z]+)\d*[:= ](.*)", line)
        if found:
            cards.setdefault(found[1], []).append(found[2].strip())
    classes = " ".join(cards["TURMAS"]).split()
    table = {
        key: {row.split()[0]: row.split()[1:] for row in cards.get(key, [])}
        for key in ("CH", "LI", "DU", "DI", "ID")
    }
    teachers, courses = [], []
    rules: list[Rule] = []
    for name, loads in table["CH"].items():
        card = table["ID"].get(name, ["", "", "", "EX"])
        contract = None if card[3] == "EX" else int(card[3])
        teachers.append(Teacher(name, card[1], (card[2],) if card[2] else (), card[0], contract))
        for column, (group, load) in enumerate(zip(classes, loads, strict=True)):
            if int(load):
                pair = f"{name} {group}"
                courses.append(Course(f"CH {pair}", (name,), (group,), card[2], int(load)))
                scope = Scope(courses=(f"CH {pair}",))
                most = int(table["LI"][name][column]) if name in table["LI"] else 1
                rules.append(DailyLimit(id=f"LI {pair}", scope=scope, most=most))
                pairs = int(table["DU"][name][column]) if name in table["DU"] else 9
                if pairs != 9:
                    rules.append(
                        Blocks(id=f"DU {pair}", scope=scope, least=pairs, most=None if pairs else 0)
                    )
                if name not in table["DI"] or table["DI"][name][column] != "X":
                    rules.append(Unbroken(id=f"DI {pair}", scope=scope))
    off = {}
    for key in ("FB", "FS"):
        for name, day in zip(table["CH"], " ".join(cards.get(key, [])).split(), strict=False):
            if day != "---":
                off[key, name] = DayOff(
                    id=f"{key} {name}",
                    scope=Scope(teachers=(name,)),
                    days=() if day == "XXX" else (day,),
                    extra=key == "FS",
                )
    tokens = " ".join(cards.get("RC", [])).split()
    for name, day, period, what in zip(*[iter(tokens)] * 4, strict=True):
        time, source = Time(day, period), f"RC {name} {day} {period} {what}"
        if what == "FF":
            rules.append(Unavailable(id=source, scope=Scope(teachers=(name,)), times=(time,)))
        elif what == "CF":
            for card_key, rule in off.items():
                if card_key[1] == name and rule.days == (day,):
                    off[card_key] = replace(rule, open=(*rule.open, time))
        else:
            rules.append(Pin(id=source, scope=Scope(courses=(f"CH {name} {what}",)), time=time))
    return School(
        WEEK,
        cards.get("INSTITUICAO", [""])[0],
        cards.get("TITULO", [""])[0],
        tuple(teachers),
        tuple(map(SchoolClass, classes)),
        tuple(dict.fromkeys(course.subject for course in courses if course.subject)),
        courses=tuple(courses),
        rules=(*off.values(), *rules),
        options=ThesisOptions(solutions=int(cards.get("NSOL", ["1"])[0])),
    )


def read(data: bytes, warnings: list[Remark]) -> School:
    return read_deck(decode(data))
