"""How a course's lessons are spread over real days, mornings, afternoons or terms."""

from core.i18n import later, tr
from core.rules.daily import with_its_wish
from core.rules.distance import TwiceRule, WithinRule
from core.rules.parts import PartRule
from core.rules.rule import Rule, flag
from core.rules.spread import ApartRule
from core.school import School


class PartsApart(ApartRule, PartRule):
    kind = "parts_apart"
    title = later("Real days or terms between lessons")

    def sentence(self, school: School) -> str:
        if self.least == 1:
            return self.say(school, "{who} meets at most once per {part}")
        parts = self.counted(self.least, self.least)
        return self.say(school, "{who} has its lessons at least {parts} apart", parts=parts)


class TwoPerPart(TwiceRule, PartRule):
    """The end of a morning does not touch the start of its afternoon."""

    kind = "two_per_part"
    title = later("At most twice per real day, morning, afternoon or term")

    side_by_side: bool = flag(later("Two in one are side by side"))

    def sentence(self, school: School) -> str:
        message = later("{who} meets at most twice per {part}")
        if self.side_by_side:
            message = later("{who} meets at most twice per {part}, and then side by side")
        return with_its_wish(self.say(school, message), self, school)


class PartsWithin(WithinRule, PartRule):
    kind = "parts_within"
    title = later("Most real days or terms between lessons")

    def sentence(self, school: School) -> str:
        parts = self.counted(self.most + 1, self.most + 1)
        return self.say(school, "{who} has all its lessons within {parts}", parts=parts)

    def change_text(self, new: Rule, school: School) -> str:
        return tr("Change to: {rule}", rule=new.sentence(school))
