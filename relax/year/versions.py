"""Named versions of a school and its timetable, kept inside the school."""

import datetime
from dataclasses import replace

from core.errors import did_you_mean
from core.formats.faults import refusal
from core.formats.names import tidy, unused
from core.i18n import tr
from core.school import School, Version
from core.text import fold, quoted


def keep(school: School, name: str) -> School:
    """The school with a version of itself as it is now. No version is ever written over."""
    if not tidy(name):
        raise refusal(tr("A version needs a name."))
    if any(fold(version.name) == fold(name) for version in school.versions):
        raise refusal(tr("There is already a version {name}.", name=quoted(name)))
    version = Version(tidy(name), datetime.date.today(), replace(school, versions=()))
    return replace(school, versions=(*school.versions, version))


def keep_unless_kept(school: School, name: str) -> School:
    """Before a large change. The name gets a number if it is taken."""
    now = replace(school, versions=())
    if any(version.school == now for version in school.versions):
        return school
    taken = {fold(version.name) for version in school.versions}
    return keep(school, name + unused(fold(name), taken).removeprefix(fold(name)))


def find(school: School, name: str) -> Version:
    for version in school.versions:
        if fold(version.name) == fold(name):
            return version
    hint = did_you_mean(name, (version.name for version in school.versions))
    raise refusal(tr("There is no version {name}.", name=quoted(name)) + hint)


def restore(school: School, version: Version) -> School:
    """The school as it was. What it is now becomes a version too."""
    school = keep_unless_kept(school, tr("Before returning to {name}", name=version.name))
    return replace(version.school, versions=school.versions)


def discard(school: School, version: Version) -> School:
    return replace(school, versions=tuple(v for v in school.versions if v.name != version.name))
