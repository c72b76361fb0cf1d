"""The actions of every view and dialog."""

from core.i18n import later
from tui.actions.action import ARROWS, Action, Context

VIEWS = {
    "1": later("Teachers"),
    "2": later("Classes"),
    "3": later("Lessons"),
    "4": later("Rules"),
    "5": later("Timetable"),
    "6": later("Assistant"),
    "7": later("School"),
    "8": later("Log"),
    "9": later("Requests"),
}
_ACCEPT = Action("accept", "enter", later("Accept"), later("accept"))
_FILTER = Action("filter", "/", later("Filter the list"), later("filter"))
_FILTER_UNLISTED = Action("filter", "/", later("Filter the list"))
_WIDEN = Action("widen", "escape", later("Clear the filter and the marks"), later("clear"))
_TURN = Action("turn", "] [", later("Next or previous sheet"), later("next"), keyed=True)
_VIEW_BY = Action("by", "v", later("View by class, teacher, room or whole school"), later("view"))
_GO_TO_RULE = Action("go_to_rule", "g", later("Go to the rule"), later("rule"))
_PAINT_DAY = Action("paint_day", "d", later("Paint or clear the whole day"), later("day"))
_PAINT_ROW = Action(
    "paint_row", "r", later("Paint or clear this period on every day"), later("row")
)
_PANE = Action("pane", "tab shift+tab", later("Go to the next or the previous pane"), keyed=True)

CONTEXTS = {
    "app": Context(
        later("Everywhere"),
        Action("help", "? f1", later("Show the keys"), later("help")),
        Action("palette", "ctrl+p :", later("Find a command by its name")),
        Action("new", "ctrl+n", later("Start a new school")),
        Action("open", "ctrl+o", later("Open a file")),
        Action("language", "L", later("Switch between English and Portuguese")),
        Action("theme", "T", later("Switch between the dark and the light theme")),
        Action("leave", "ctrl+q q ctrl+c", later("Quit"), later("quit"), keyed=True),
    ),
    "school": Context(
        later("With a school open"),
        *(Action("show", key, label, keyed=True) for key, label in VIEWS.items()),
        Action("undo", "u ctrl+z", later("Undo"), later("undo")),
        Action("redo", "ctrl+r U ctrl+y", later("Redo")),
        Action("save", "ctrl+s", later("Save"), later("save")),
        Action("save_as", "S", later("Save under another name, or in another format")),
        Action("import", "I", later("Import loads from a spreadsheet")),
        Action("columns", "K", later("Say what the spreadsheet's columns hold")),
        Action("usual_rules", "A", later("Add the rules that most schools have")),
        Action("export", "E", later("Write the timetable for aSc, Untis, FET or a spreadsheet")),
        Action("report", "R", later("Write reports to print or to share")),
        Action("optimise", "o", later("Optimise: meet as many wishes as possible")),
        Action("optimise_fairly", "O", later("Optimise, the worst-off teacher first")),
        Action("search", "f5", later("Search again, with no time limit")),
        _PANE,
    ),
    "searching": Context(
        later("During a search"),
        Action("stop", "escape", later("Stop, and keep what was found"), later("stop")),
    ),
    "moving": Context(
        later("In lists and grids"),
        Action("move", ARROWS, later("Move; also Page Up, Page Down, Home, End"), keyed=True),
    ),
    "list": Context(
        later("Lists of teachers, classes, rooms, courses and rules"),
        Action("add", "a insert", later("Add"), later("add")),
        Action("edit", "enter e", later("Edit this row, or all that are marked"), later("edit")),
        _FILTER,
        Action("delete", "d delete", later("Delete, after seeing what goes too"), later("delete")),
        Action("mark", "m", later("Mark the row, to change several at once"), later("mark")),
        Action("mark_all", "M ctrl+a", later("Mark every row that is shown")),
    ),
    "filtering": Context(
        later("While typing a filter"),
        Action("keep_filter", "enter tab", later("Keep the filter"), later("done")),
        _WIDEN,
    ),
    "narrowed": Context(
        later("In a filtered or marked list"),
        _WIDEN,
    ),
    "people": Context(
        later("Teachers, classes and rooms"),
        Action("to_grid", "right l", later("Go to the availability grid"), later("availability")),
    ),
    "availability": Context(
        later("The availability grid"),
        Action("paint", "space enter", later("Paint or clear the period"), later("paint")),
        _PAINT_DAY,
        _PAINT_ROW,
        Action("brush", "b", later("Next brush: unavailable, cost 1, 2, 3 or M"), later("brush")),
        Action("day_off", "f", later("Give or take back this day off"), later("day off")),
        Action("to_list", "escape", later("Go back to the list")),
    ),
    "matrix": Context(
        later("The load matrix"),
        Action("set", "enter =", later("Type the lessons a week"), later("set")),
        Action("more", "+ space", later("One lesson more"), later("more")),
        Action("fewer", "-", later("One lesson fewer"), later("fewer")),
        Action("clear", "delete backspace", later("No lessons")),
        Action("course", "e", later("Edit the course: subject, rooms, lengths"), later("course")),
        Action("staff", "t", later("Leave the teacher to Folga, or settle it")),
        Action("find", "/", later("Go to a teacher or a class"), later("find")),
        Action("next", "n", later("Go to the next cell with lessons"), later("next")),
        Action("paste", "ctrl+v", later("Paste a block of cells from a spreadsheet")),
    ),
    "rules": Context(
        later("Rules"),
        Action("group", "b", later("Group by person, by kind, or not at all"), later("group")),
    ),
    "courses": Context(
        later("Courses"),
        Action("staff", "t", later("Leave the teacher to Folga, or settle it"), later("teacher")),
    ),
    "switches": Context(
        later("Rules and courses"),
        Action("fold", "right left l h", later("Unfold or fold a group"), later("unfold"), True),
        Action("switch", "space", later("Switch off, or back on"), later("on/off")),
        Action(
            "priority", "p", later("Next priority: required, wish, essential"), later("priority")
        ),
        Action("only_conflict", "c", later("Show only what is in the conflict, or everything")),
    ),
    "settings": Context(
        later("The school's settings"),
        Action("edit", "enter e", later("Edit"), later("edit")),
    ),
    "board": Context(
        later("The timetable"),
        Action("pick_up", "enter space", later("Pick the lesson up to move it"), later("move")),
        Action("pin", "p", later("Pin or unpin the lesson"), later("pin")),
        _VIEW_BY,
        _TURN,
        Action("find", "/", later("Go to a class, a teacher or a room")),
        Action("other", "n N", later("Next or previous alternative"), later("other"), keyed=True),
        Action("cover", "c", later("Who can cover for an absent teacher?"), later("cover")),
        Action("partial", "P", later("Place as many lessons as an impossible school allows")),
    ),
    "nearest": Context(
        later("The nearest timetable of an impossible school"),
        Action("next_broken", "x", later("Go to the next broken rule"), later("next ✗")),
    ),
    "cycle": Context(
        later("A timetable over several weeks"),
        Action("week", "z", later("Show the next week of the cycle"), later("week")),
    ),
    "holding": Context(
        later("With a lesson picked up"),
        Action("drop", "enter space", later("Put it here"), later("put here")),
        Action("why_not", "w", later("Why not here?"), later("why not here?")),
        Action("put_back", "escape", later("Put it back"), later("put back")),
    ),
    "repairs": Context(
        later("The assistant, on an impossible school"),
        Action("apply", "enter", later("Apply the repair"), later("apply")),
        Action("preview", "p", later("Preview the changed rules and timetable"), later("preview")),
        Action("refuse", "x", later("Not this one: search without it"), later("not this")),
        _GO_TO_RULE,
        Action("exchanges", "e", later("Also offer exchanges of teachers"), later("exchanges")),
        Action("conflict", "c", later("Open the conflict, or their list"), later("conflicts")),
        Action("steps", "s", later("Walk through the seven steps"), later("steps")),
        Action("courses", "C", later("Also offer changes to courses")),
        Action("allow", "X", later("Allow the refused changes again")),
        Action("fewest", "f", later("Rank by fewest changes, or by least pain")),
    ),
    "conflicts": Context(
        later("The list of conflicts"),
        Action("open_conflict", "enter", later("Open it, with its ways out"), later("open")),
        _FILTER,
        Action("to_repairs", "c", later("Go back to the ways out"), later("ways out")),
    ),
    "steps": Context(
        later("The assistant, in the seven steps"),
        Action("choose", "enter", later("Take this option"), later("go on")),
        Action("need", "space", later("In step 1: mark a rule as truly needed"), later("needed")),
        Action("back", "b backspace", later("Go one step back"), later("back")),
        _FILTER_UNLISTED,
        Action("steps", "s", later("Leave the steps"), later("leave")),
    ),
    "wishes": Context(
        later("The assistant, on a possible school"),
        Action("why_unmet", "enter w", later("Why is this wish unmet?"), later("why unmet?")),
        Action(
            "optimise", "o", later("Optimise: meet as many wishes as possible"), later("optimise")
        ),
        _GO_TO_RULE,
        _FILTER_UNLISTED,
        Action("steps", "s", later("Walk through the seven steps")),
    ),
    "history": Context(
        later("History of edits"),
        Action("return", "enter", later("Return to the school as it was then"), later("go there")),
    ),
    "concessions": Context(
        later("Concessions"),
        Action("win_back", "enter w", later("Try to win this one back"), later("win back")),
        Action("win_all", "W", later("Try to win them all back"), later("all")),
    ),
    "year": Context(
        later("During the year"),
        Action(
            "what_if", "w", later("What if? Ask about the period, person or rule at the cursor")
        ),
        Action("what_if_day", "W", later("What if this whole day were free?")),
        Action("replace_teacher", "H", later("Replace a teacher")),
        Action("versions", "V", later("Versions: keep, compare, restore")),
    ),
    "asking": Context(
        later("On a teacher, a class or a rule"),
        Action(
            "what_if", "w", later("What if? Nothing changes until you adopt it"), later("what if")
        ),
    ),
    "reply": Context(
        later("The answer to a what-if"),
        Action("adopt", "enter", later("Adopt it"), later("adopt")),
    ),
    "refusal": Context(
        later("After a no for a second day off"),
        Action("instead", "i", later("Ask for it in place of their day off"), later("instead")),
    ),
    "requests": Context(
        later("Requests"),
        Action("write_form", "f", later("Write a form for the staff to fill in"), later("form")),
        Action("read_answers", "r", later("Read the answers to a form"), later("read")),
        Action("grant", "g", later("Grant as many as possible, fairly"), later("grant all")),
        Action("try", "enter", later("See what granting this one would move"), later("try")),
        Action("switch", "space", later("Grant this one, or take it back")),
        Action("letters", "p", later("Write a letter for each teacher"), later("letters")),
        _FILTER_UNLISTED,
        Action("mark", "m", later("Mark the row, to change several at once")),
    ),
    "versions": Context(
        later("Versions"),
        Action("keep", "a", later("Keep the school as it is now, under a name"), later("keep")),
        Action("compare", "enter", later("Compare with now, or two marked"), later("compare")),
        Action("mark", "m", later("Mark a version, to compare two"), later("mark")),
        Action("compare_file", "f", later("Compare another file with this school"), later("file")),
        Action("restore", "r", later("Return to this version"), later("restore")),
        Action("delete", "d delete", later("Delete this version"), later("delete")),
    ),
    "comparison": Context(
        later("A comparison"),
        Action(
            "notice", "p", later("Write a notice for those whose week changes"), later("notice")
        ),
    ),
    "start": Context(
        later("The first screen"),
        Action("choose", "enter", later("Open"), later("open")),
    ),
    "form": Context(
        later("Forms"),
        _ACCEPT,
        Action(
            "field", "tab shift+tab down up", later("Next or previous field"), later("next"), True
        ),
        Action("change", "space right left", later("Change a choice"), keyed=True),
    ),
    "picking": Context(
        later("Choosing from a list: type to filter it"),
        _ACCEPT,
    ),
    "ticking": Context(
        later("Choosing several"),
        Action("tick", "space", later("Tick or untick"), later("tick")),
        Action("mark_all", "ctrl+a", later("Mark every row that is shown"), later("all")),
    ),
    "times": Context(
        later("Choosing periods"),
        _ACCEPT,
        Action("paint", "space", later("Tick or untick"), later("tick")),
        _PAINT_DAY,
        _PAINT_ROW,
        Action("set", "n", later("Next set of periods, where a rule has several")),
    ),
    "preview": Context(
        later("A preview"),
        _ACCEPT,
        _TURN,
        _VIEW_BY,
    ),
    "dialog": Context(
        later("Any dialog"),
        Action("cancel", "escape", later("Close it and change nothing"), later("close")),
        _PANE,
        Action("help", "f1", later("Show the keys")),
        Action("leave", "ctrl+q ctrl+c", later("Quit"), keyed=True),
    ),
}
