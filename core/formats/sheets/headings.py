"""What a column's heading means, in English or Portuguese."""

import re
from functools import lru_cache

from core.formats.cells import is_exact
from core.formats.tables import heading, spellings
from core.i18n import later

MEANINGS = {
    "teacher": later("The teacher"),
    "class": later("The class"),
    "subject": later("The subject"),
    "lessons": later("Lessons a week"),
    "matrix": later("Lessons; the heading says with whom"),
    "ignore": later("Nothing that Folga needs"),
    "total": later("A total to check against"),
    "year": later("The year, before the class's name"),
    "section": later("The section, after the class's name"),
    "day off": later("Days off"),
    "unavailable": later("When they cannot come"),
    "available": later("When they can come"),
    "lengths": later("The lengths of the lessons"),
    "week": later("The week of the cycle"),
    "rooms": later("Rooms"),
    "tags": later("Tags"),
    "note": later("A note"),
    "contract": later("The teacher's contract"),
    "course id": later("Course id"),
}
"""What an operator may say that a column holds."""
NAMES = ("teacher", "class", "year", "section", "subject")
TOPICS = ("day off", "unavailable", "available")
TOTAL = re.compile(r"\b(?:sub ?)?tota(?:l|ls|is)\b|^(?:sum of|soma d[aeo]s?) ")

_TITLES = spellings(
    {
        "teacher": "teachers, tutor, instructor, lecturer, educator, faculty, staff, staff member, "
        "member staff, taught by, subject teacher, professor, professora, professores, "
        "professoras, prof, profa, profs, docente, docentes, educador, regente, "
        "professor regente, teacher class, teacher classes, professor turma, professor turmas, "
        "professores turmas",
        "class": "classes, students, students sets, class section, class division, class group, "
        "tutor group, homeroom, turma, turmas, classe, ano turma, série turma, turma professor, "
        "turmas professores",
        "year": "years, year group, year level, grade, grade level, form, level, std, standard, "
        "série, séries, ano, ano série, série ano, ano escolar",
        "section": "sections, sec, division, div, stream, set, arm, letter, group, groups, seção, "
        "secção, letra, grupo",
        "subject": "subjects, course, learning area, disciplina, disciplinas, matéria, matérias, "
        "componente, componente curricular, componentes curriculares, unidade curricular",
        "lessons": "lesson, sessions, lectures, load, hours, hrs, ppw, total duration, "
        "aulas, aula, tempos, carga, carga horária, ch, c h, horas, horas aula, hora aula, h a",
        "total": "sum, overall, altogether, all, all classes, all teachers, workload, "
        "work load, soma, geral, somatório, todos, todas, todas as turmas, σ",  # noqa: RUF001
        "lengths": "split, split duration, durações, divisão",
        "week": "weeks, semana, semanas",
        "cycle": "weeks of the cycle, semanas do ciclo",
        "course id": "source, id da atribuição, origem",
        "rooms": "room, sala, salas",
        "tags": "tag, activity tags, etiquetas",
        "note": "notes, comment, comments, remark, remarks, obs, observação, observações, "
        "nota, notas",
        "name": "teacher name, full name, your name, your full name, what is your name, "
        "what s your name, nome, nome completo, seu nome, seu nome completo, "
        "qual o seu nome, qual é o seu nome, nome do professor",
        "contract": "contracted hours, contract hours, contrato, jornada",
        "registration": "matrícula",
        "parts": "subgroups, partes, subturmas",
        "day": "days, dia, dias, dia da semana",
        "period": "periods, horário, horários, período, períodos",
        "week days": "days of the week, dias da semana",
        "day periods": "periods of the day, periods a day, periods per day, horários do dia, "
        "aulas por dia",
        "school": "escola",
        "serial": "no, n, nº, s no, s n, sn, sl no, sr no, serial, serial no, serial number, item, "
        "id, ordem, seq",
        "ignore": "email, e mail, email address, endereço de e mail, phone, telephone, mobile, "
        "telefone, celular, signature, assinatura",
        "timestamp": "start time, completion time, carimbo de data hora, hora de início, "
        "hora de conclusão",
        "min days": "",
        "weight": "",
        "consecutive": "",
    }
)
"""The last three are FET's."""
_FILLER = re.compile(
    r"\b(?:names?|full|of(?= )|the|s|by|assigned|allotted|allocated|taught|teaching|nomes?|completo"
    r"|d[aeo]s?|responsavel|atribuidas)\b"
)
_PER_WEEK = re.compile(
    r"\b(?:(?:a|per|por|na|in a|each) )?(?:week|wk|semana|sem)\b|weekly|semana[il]s?"
)
_COUNT = re.compile(r"\b(?:number|num|no|n|numero|qtd|qtde|quant|quantidade|(?:per|por) \w+)\b")
_PER_CLASS = re.compile(r"\b(?:per|por|each|cada) (?:class|section|turma)\b|\b(?:each|cada)$")
_VAGUE = re.compile(r"\b(?:course|staff|tutor|faculty|level|group|hours|hrs|load|carga|ch|horas)\b")
_TOPICS = {
    "day off": r"days? off|off days?|free days?|folgas?|dias? livres?",
    "unavailable": r"unavailab\w+|(?:not|non) (?:available|working|in)|can ?(?:you )?(?:no)?t"
    r"|unable|busy|blocked|away|indispon\w+|nao (?:po|es|tr|te|ve)\w+|restric\w+|impedimentos?"
    r"|bloqueios?",
    "available": r"availab\w+|dispon\w+|can (?:you )?(?:teach|come|work)|are you free|able to"
    r"|work(?:ing)? ?days?|(?:works|comes) [oi]n|days (?:\w+ )?(?:work\w*|in|present|school)"
    r"|teaching days"
    r"|pode(?:ria)? (?:dar|lecionar|vir|trabalhar)|dias? (?:\w+ ){0,3}(?:trabalh\w+|escola)"
    r"|(?:vem|trabalha) (?:n[ao]s?|as|em)",
}


@lru_cache(maxsize=4096)
def meaning_of(text: str) -> str | None:
    """Words that add nothing are passed over, as in `Name of the teacher`; others are not."""
    if text.strip() in ("#", "∑"):
        return "serial" if "#" in text else "total"
    if is_exact(text):
        return None
    if topic := topic_of(text):
        return topic
    if re.search(r":\s*\S", text):
        return None
    if found := _meaning(heading(text)) or _meaning(heading(re.sub(r"(?<=\w) *\(.*", "", text))):
        return found
    # The corner of a matrix names its rows, then its columns.
    corner = [_meaning(heading(part)) for part in re.split(r"[/\\|×&]| (?:x|e|and) ", text[:100])]
    return corner[0] if all(part in NAMES for part in corner) else None


def _meaning(key: str) -> str | None:
    if key in _TITLES:
        return _TITLES[key]
    if TOTAL.search(key):
        return "total"
    counted = _COUNT.sub("", _PER_WEEK.sub("", key))
    found = _TITLES.get(" ".join(_FILLER.sub("", counted).split()))
    if counted == key or found == "total":
        return found
    weekly_classes = found == "class" and _PER_WEEK.search(key)
    return "lessons" if found in ("lessons", "period") or weekly_classes else None


def topic_of(text: str) -> str | None:
    """Whether a heading, a question or a title is about days off, or about who can come when."""
    key = heading(text)
    if re.search(r"\bprefer", key):
        return None
    found = (name for name, words in _TOPICS.items() if re.search(rf"\b(?:{words})\b", key))
    return next(found, None)


def precision(text: str) -> tuple[bool, bool]:
    """Of two headings with one meaning, the greater is meant: `Lessons a week` beside `Hours`."""
    key = heading(text)
    return bool(_PER_WEEK.search(key)), not _VAGUE.search(key)


def is_per_class(text: str) -> bool:
    return bool(_PER_CLASS.search(heading(text)))


def is_portuguese(text: str) -> bool:
    return bool(re.search(r"prof|docente|turma|disciplina|materia\b|aulas", heading(text)))
