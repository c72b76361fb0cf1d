"""Run a job in this process, to its end."""

from functools import cache
from itertools import islice

from core.formats import read_school
from core.search.effort import Effort, Progress
from relax.explain import explain
from tests.support import ROOT, shared
from tests.variants import variants


def last(job, school, **options):
    events = job(school, Effort(jobs=1), **options)
    return [event for event in events if not isinstance(event, Progress)][-1]


def case(name):
    return read_school(shared(f"cases/{name}"))


def sample(name):
    (path,) = (ROOT / "sample_inputs").glob(f"{name}.*")
    return read_school(path)


@cache
def explained_variants():
    """Impossible variants of the thesis's schools, each with its conflict."""
    answers = ((school, last(explain, school)) for _, school in islice(variants(7), 30))
    return [(school, answer.conflicts[0]) for school, answer in answers if answer.conflicts]
