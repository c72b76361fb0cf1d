"""Every message has one Portuguese translation with the same placeholders, and none is stale."""

import ast
import re
from collections import defaultdict
from string import Formatter

import polib

from core.i18n import and_list, set_language, tr, trn
from tests.support import ROOT

FORMS = {"tr": 1, "later": 1, "trn": 2, "later_n": 2}
GLOSSARY = {
    # An English word: the Portuguese one for it, which the translation must hold.
    "course": "atribuiç",
    "subject": "disciplina",
    "class(es)?": "turma",
    "teacher": "professor",
    "gap": "janela",
    "pain(ful)?": "incômod",
    "(way out|ways out|repair)": "soluç",
    "(timetable|period)": "horário|alternativa|aula",
    "truly needed": "indispensáve",
    "bell time": "horas do sinal",
}
RESERVED = {"disciplina": "subject", "janela": "gap", "período": "term", "atribuiç": "course"}
"""Portuguese words that stand for one English word only."""


def messages_in(path):
    for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
        if isinstance(node, ast.Call):
            name = getattr(node.func, "id", None) or getattr(node.func, "attr", None)
            forms = node.args[: FORMS.get(name, 0)]
            if name == "say" and path.parent.name == "rules":
                forms = node.args[1:]  # `Rule.say` takes the school first.
            if forms and all(isinstance(form, ast.Constant) for form in forms):
                yield tuple(form.value for form in forms)


def used():
    """Each message, as its forms, with the first file that uses it."""
    found = {}
    for package in ("core", "relax", "tui", "sample_inputs"):
        for path in sorted((ROOT / package).rglob("*.py")):
            for forms in messages_in(path):
                found.setdefault(forms, str(path.relative_to(ROOT)))
    return found


def translated():
    found = defaultdict(list)
    for path in (ROOT / "core/locale/pt_BR").glob("*.po"):
        for entry in polib.pofile(str(path), encoding="utf-8").translated_entries():
            if entry.msgid_plural:
                found[entry.msgid, entry.msgid_plural].append(tuple(entry.msgstr_plural.values()))
            else:
                found[entry.msgid,].append((entry.msgstr,))
    return found


def placeholders(forms):
    return {name for form in forms for _, name, _, _ in Formatter().parse(form) if name}


def test_every_message_is_translated():
    known = translated()
    assert [(path, forms) for forms, path in used().items() if forms not in known] == []


def test_no_translation_is_stale_or_given_twice():
    messages = used()
    known = translated()
    assert [forms for forms in known if forms not in messages or len(known[forms]) > 1] == []


def test_translations_keep_the_placeholders():
    known = translated().items()
    assert [a for a, found in known if any(placeholders(a) != placeholders(b) for b in found)] == []


def test_one_word_for_one_thing():
    wrong = []
    for forms, (portuguese, *_) in translated().items():
        source, text = (re.sub(r"\{.*?\}", "", f[-1]).lower() for f in (forms, portuguese))
        for english, word in GLOSSARY.items():
            if re.search(rf"\b{english}s?\b", source) and not re.search(word, text):
                wrong.append((source, word))
        wrong += [(source, w) for w, only in RESERVED.items() if w in text and only not in source]
    assert wrong == []


def test_plurals_and_lists_in_portuguese():
    set_language("pt-BR")
    counted = [trn("{n} lesson", "{n} lessons", n) for n in (0, 1, 2)]
    assert and_list(counted) == "0 aulas, 1 aula e 2 aulas"


def test_a_name_is_never_read_as_a_placeholder():
    assert tr("on {day}", day="{day} {0}") == "on {day} {0}"
