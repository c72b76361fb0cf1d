"""The commands of the timetabler's year."""

from tui.cli.run import Command

COMMANDS: dict[str, Command] = {}
