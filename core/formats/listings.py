"""The model for other solvers: MPS, LP and DIMACS CNF, all from the one lowering."""

import re
import unicodedata
from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator
from math import inf
from textwrap import wrap

from core.formats import Saving
from core.i18n import tr
from core.logic.formula import TRUE
from core.model import linear
from core.model.model import Model
from core.rules.in_force import hard_rules, wishes
from core.school import Remark, School
from core.search.optimise.goal import Goal
from core.search.optimise.mip import Program
from core.search.sat.cnf import Encoder

_LONGEST_NAME = 72
_SIGNS = {"E": "=", "G": ">=", "L": "<="}
_Equation = tuple[str, dict[int, int], str, int]
"""A row's name, its terms, its sense (`E`, `G` or `L`) and its right-hand side."""


def write_mps(school: School, saving: Saving) -> bytes:
    listing = _Listing(school)
    names, program = listing.columns, listing.program
    entries: dict[int, list[tuple[str, int]]] = defaultdict(list)
    for row, terms, _, _ in listing.equations:
        for column, weight in terms.items():
            entries[column].append((row, weight))
    lines = [f"NAME {_plain(school.name) or 'school'} FREE", "ROWS", " N cost"]
    lines += [f" {sense} {row}" for row, _, sense, _ in listing.equations]
    lines += ["COLUMNS", " begin 'MARKER' 'INTORG'"]
    for column, name in names.items():
        rows = [("cost", program.costs.get(column, 0)), *entries[column]]
        lines += [f" {name} {row} {weight}" for row, weight in rows if weight or len(rows) == 1]
    lines += [" end 'MARKER' 'INTEND'", "RHS"]
    lines += [f" limit {row} {limit}" for row, _, _, limit in listing.equations if limit]
    lines += ["BOUNDS", f" FX bound {names[TRUE]} 1"]
    lines += [f" UP bound {names[c]} {program.ceilings.get(c, 1)}" for c in names if c != TRUE]
    return _text([*lines, "ENDATA"])


def write_lp(school: School, saving: Saving) -> bytes:
    listing = _Listing(school)
    names, program = listing.columns, listing.program

    def equation(row: str, terms: dict[int, int], end: str = "") -> list[str]:
        parts = [f"{_factor(n)}{names[column]}" for column, n in (terms or {TRUE: 0}).items()]
        return _wrapped([f"{row}:", *parts, end])

    lines = ["Minimize", *equation("cost", program.costs), "Subject To"]
    for row, terms, sense, limit in listing.equations:
        lines += equation(row, terms, f"{_SIGNS[sense]}~{limit}")
    general = {column: most for column, most in program.ceilings.items() if most > 1}
    lines += ["Bounds", f" {names[TRUE]} = 1"]
    lines += [f" 0 <= {names[column]} <= {most}" for column, most in general.items()]
    lines += ["General", *_wrapped(names[column] for column in (TRUE, *general))]
    lines += ["Binary", *_wrapped(names[c] for c in names if c != TRUE and c not in general)]
    return _text([*lines, "End"])


def write_cnf(school: School, saving: Saving) -> bytes:
    """The hard rules. Comments name the variables that place lessons."""
    if wished := wishes(school):
        saving.warnings.append(Remark(wished[0].source, tr("A CNF file holds no wishes.")))
    model = Model(school, hard_rules(school))
    clauses = Encoder(model.formula).take()
    lines = [f"c {var} {name}" for var, name in _lesson_names(model)]
    lines.append(f"p cnf {model.formula.top} {len(clauses)}")
    return _text([*lines, *(" ".join(map(str, (*clause, 0))) for clause in clauses)])


class _Listing:
    """The integer program, in which each rule's rows carry its source."""

    def __init__(self, school: School) -> None:
        hard = hard_rules(school)
        goal = Goal(school, (), wishes(school), listed=hard)
        counts = [(rule, count) for rule in hard for count in goal.model.counts(rule)]
        self.program = program = Program(goal.formula, ())
        columns = {TRUE: "one"} | dict(reversed(list(_fact_names(goal.model))))
        gates = [
            f"is_{columns.get(gate.var, 'fact')}"
            for gate in goal.formula.gates
            for _ in linear.gate_rows(gate)
        ]
        rows = gates + ["always"] * (len(program.rows) - len(gates))
        for rule, count in counts:
            program.rows += linear.count_rows(count)
            rows += [f"rule_{rule.source}"] * (len(program.rows) - len(rows))
        for wish, soft in goal.priced:
            before = program.top
            program.add(soft)
            rows += [f"wish_{wish.source}"] * (len(program.rows) - len(rows))
            columns |= dict.fromkeys(range(before + 1, program.top + 1), f"unmet_{wish.source}")
        seen = Counter[str]()
        numbers = range(TRUE, program.top + 1)
        self.columns = {n: _distinct(columns.get(n, "fact"), seen) for n in numbers}
        seen.clear()
        self.equations: list[_Equation] = [
            (_distinct(name, seen), *side)
            for name, row in zip(rows, program.rows, strict=True)
            for side in _sides(row)
        ]


def _sides(row: linear.Row) -> Iterator[tuple[dict[int, int], str, int]]:
    if row.least == row.most:
        yield row.terms, "E", int(row.most)
        return
    if row.least > -inf:
        yield row.terms, "G", int(row.least)
    if row.most < inf:
        yield row.terms, "L", int(row.most)


def _lesson_names(model: Model) -> Iterator[tuple[int, str]]:
    times = model.school.week.times
    for unit in model.facts.units:
        for start in unit.starts:
            place = " ".join((unit.course.id, *times[start.slot], f"x{start.length}"))
            yield start.lit, _plain(f"start {place}")
            for room, lit in start.rooms.items():
                if lit != start.lit:
                    yield lit, _plain(f"room {place} {room}")


def _fact_names(model: Model) -> Iterator[tuple[int, str]]:
    """The best name of a variable comes first."""
    school, facts = model.school, model.facts
    yield from _lesson_names(model)
    for unit in facts.units:
        for slot, lit in unit.at.items():
            yield lit, " ".join(("at", unit.course.id, *school.week.times[slot]))
    yield from _longer_names(model)
    gate_of = {gate.lits: gate.var for gate in model.formula.gates}
    for who, courses in school.courses_of.items():
        for day, slots in zip(school.week.days, school.week.day_slots, strict=True):
            busy = []
            for slot in slots:
                lits = tuple(sorted(facts.lessons_at(courses, slot)))
                if lit := lits[0] if len(lits) == 1 else gate_of.get(lits, 0):
                    busy.append(lit)
                    yield lit, " ".join(("busy", who.id, *school.week.times[slot]))
            if lit := gate_of.get(tuple(sorted(busy)), 0):
                yield lit, f"works {who.id} {day}"


def _longer_names(model: Model) -> Iterator[tuple[int, str]]:
    """Gates for one lesson of a course, or any longer one in its place."""
    names = dict(_lesson_names(model))
    starts = {start.lit: start for unit in model.facts.units for start in unit.starts}
    bunch_of = model.formula.bunch_of
    for var, lits, _ in model.formula.gates:
        if lits[0] in starts and len(set(map(bunch_of.get, lits))) == 1:
            shortest = min((starts[lit] for lit in lits), key=lambda start: start.length)
            if all(starts[lit].mask & shortest.mask == shortest.mask for lit in lits):
                yield var, f"{names[shortest.lit]} or longer"


def _plain(name: str) -> str:
    """Only what every reader of these formats takes in a name."""
    letters = unicodedata.normalize("NFKD", name).encode("ascii", "ignore").decode()
    return re.sub(r"\W+", "_", letters).strip("_")[:_LONGEST_NAME]


def _distinct(name: str, seen: Counter[str]) -> str:
    """A plain name has no dot, so one with a dot and a number is always new."""
    name = _plain(name)
    seen[name] += 1
    return f"{name}.{seen[name]}" if seen[name] > 1 else name


def _factor(n: int) -> str:
    return ("-~" if n < 0 else "+~") + ("" if abs(n) == 1 else f"{abs(n)}~")


def _wrapped(parts: Iterable[str]) -> list[str]:
    """Short lines. A `~` is a space at which no line ends."""
    text = " ".join(parts)
    lines = wrap(text, 100, initial_indent=" ", subsequent_indent="   ", break_on_hyphens=False)
    return [line.replace("~", " ") for line in lines]


def _text(lines: Iterable[str]) -> bytes:
    return "".join(f"{line}\n" for line in lines).encode()
