"""Named versions of a school and its timetable, kept inside the school."""

import datetime
from dataclasses import replace

from core.errors import Fault, InputError, did_you_mean
from core.formats.names import tidy, unused
from core.i18n import tr
from core.school import School, Version
from core.text import fold, quoted


def keep(school: School, name: str) -> School:
    """The school with a version of itself as it is now. No version is ever written over."""
    if not tidy(name):
        raise InputError(Fault(tr("A version needs a name.")))
    if any(fold(version.name) == fold(name) for version in school.versions):
        raise InputError(Fault(tr("There is already a version {name}.", name=quoted(name))))
    version = Version(tidy(name), datetime.date.today(), replace(school, versions=()))
    return replace(school, versions=(*school.versions, version))


def keep_unless_kept(school: School, name: str) -> School:
    """Before a large change. The name gets a number if it is taken."""
    if kept_as(school):
        return school
    taken = {fold(version.name) for version in school.versions}
    return keep(school, name + unused(fold(name), taken).removeprefix(fold(name)))


def kept_as(school: School) -> Version | None:
    """The latest version that is the school as it is now."""
    now = replace(school, versions=())
    return next((each for each in reversed(school.versions) if each.school == now), None)


def find(school: School, name: str) -> Version:
    for version in school.versions:
        if fold(version.name) == fold(name):
            return version
    hint = did_you_mean(name, (version.name for version in school.versions))
    raise InputError(Fault(tr("There is no version {name}.", name=quoted(name)) + hint))


def restore(school: School, version: Version) -> School:
    """The school as it was. What it is now becomes a version too."""
    school = keep_unless_kept(school, tr("Before returning to {name}", name=version.name))
    return replace(version.school, versions=school.versions)


def discard(school: School, version: Version) -> School:
    return replace(school, versions=tuple(v for v in school.versions if v.name != version.name))
