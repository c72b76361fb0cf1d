"""How a course's lessons are spread over real days, mornings, afternoons or terms."""

from core.frozen import frozen_by_name
from core.i18n import later, tr
from core.rules.daily import with_its_wish
from core.rules.distance import TwiceRule, WithinRule
from core.rules.parts import PartRule
from core.rules.rule import Rule, param
from core.rules.spread import ApartRule
from core.school import School


@frozen_by_name
class PartsApart(ApartRule, PartRule):
    kind = "parts_apart"
    title = later("Real days or terms between lessons")

    least: int = param("number", later("At least"), 1, minimum=1, needed=True)

    def sentence(self, school: School) -> str:
        if self.least == 1:
            return tr("{who} meets at most once per {part}", **self.says(school))
        who, parts = self.scope.describe(school), self.counted(self.least, self.least)
        return tr("{who} has its lessons at least {parts} apart", who=who, parts=parts)


@frozen_by_name
class TwoPerPart(TwiceRule, PartRule):
    """The end of a morning does not touch the start of its afternoon."""

    kind = "two_per_part"
    title = later("At most twice per real day, morning, afternoon or term")

    side_by_side: bool = param("flag", later("Two in one are side by side"), False)

    def sentence(self, school: School) -> str:
        message = later("{who} meets at most twice per {part}")
        if self.side_by_side:
            message = later("{who} meets at most twice per {part}, and then side by side")
        return with_its_wish(tr(message, **self.says(school)), self, school)


@frozen_by_name
class PartsWithin(WithinRule, PartRule):
    kind = "parts_within"
    title = later("Most real days or terms between lessons")

    most: int = param("number", later("At most"), 1, needed=True)

    def sentence(self, school: School) -> str:
        who, parts = self.scope.describe(school), self.counted(self.most + 1, self.most + 1)
        return tr("{who} has all its lessons within {parts}", who=who, parts=parts)

    def change_text(self, new: Rule, school: School) -> str:
        return tr("Change to: {rule}", rule=new.sentence(school))
