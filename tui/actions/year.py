"""The actions of the timetabler's year. `tui/year` carries them out."""

from core.i18n import later
from tui.actions.action import Action, Context, context

VIEWS = {"9": later("Requests")}
CONTEXTS: dict[str, Context] = {
    "year": context(
        later("During the year"),
        Action(
            "what_if", "w", later("What if? Ask about the period, person or rule at the cursor")
        ),
        Action("what_if_day", "W", later("What if this whole day were free?")),
        Action("replace_teacher", "H", later("Replace a teacher")),
        Action("versions", "V", later("Versions: keep, compare, restore")),
    ),
    "asking": context(
        later("On a teacher, a class or a rule"),
        Action(
            "what_if", "w", later("What if? Nothing changes until you adopt it"), later("what if")
        ),
    ),
    "reply": context(
        later("The answer to a what-if"),
        Action("adopt", "enter", later("Adopt it"), later("adopt")),
    ),
    "refusal": context(
        later("After a no for a second day off"),
        Action("instead", "i", later("Ask for it in place of their day off"), later("instead")),
    ),
    "requests": context(
        later("Requests"),
        Action("write_form", "f", later("Write a form for the staff to fill in"), later("form")),
        Action("read_answers", "r", later("Read the answers to a form"), later("read")),
        Action("grant", "g", later("Grant as many as possible, fairly"), later("grant all")),
        Action("try", "enter", later("See what granting this one would move"), later("try")),
        Action("switch", "space", later("Grant this one, or take it back")),
        Action("letters", "p", later("Write a letter for each teacher"), later("letters")),
        Action("filter", "/", later("Filter the list")),
        Action("mark", "m", later("Mark the row, to change several at once")),
    ),
    "versions": context(
        later("Versions"),
        Action("keep", "a", later("Keep the school as it is now, under a name"), later("keep")),
        Action("compare", "enter", later("Compare with now, or two marked"), later("compare")),
        Action("mark", "m", later("Mark a version, to compare two"), later("mark")),
        Action("compare_file", "f", later("Compare another file with this school"), later("file")),
        Action("restore", "r", later("Return to this version"), later("restore")),
        Action("delete", "d delete", later("Delete this version"), later("delete")),
    ),
    "comparison": context(
        later("A comparison"),
        Action(
            "notice", "p", later("Write a notice for those whose week changes"), later("notice")
        ),
    ),
}
