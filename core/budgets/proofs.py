"""What the proofs may spend, and the work of shrinking a conflict and telling it."""

DAYS_OFF = 4
"""Free days off of one person that a count tries in every combination; more are left to SAT."""
SELECTIONS = 8000
"""Courses times the sets of periods, named by rules, that are counted as windows. That is a dozen
sets in a usual school, and about a second in any."""
DAYS_TO_COMBINE = 6
"""In a week of up to this many days, every set of days is a window: 56 of them."""
TRIMMING = 4000
"""A shortage's rules times those in doubt. Trimming a larger one takes more than half a second."""

LP_STARTS = 30_000
"""Possible starts of lessons. A larger linear program does not finish in `LP_SECONDS`."""
LP_ITERATIONS = 30_000
"""The limit that is the same on every machine; `LP_SECONDS` is for when iterations are slow."""
LP_SECONDS = 5.0
"""The linear program must not use up the time of the search that comes after it."""

SHORT_TRY = 1000
"""SAT conflicts that cost less than a round of counting."""
QUICK = 3 * SHORT_TRY
"""The SAT conflicts of a quick search, and of the first try without a rule of a conflict."""
SMALL_SCHOOL = 100
"""Up to this many courses, a model with a selector for every rule is quick to build and solve."""
LONG_WEEK = 80
"""With more periods than this, as in a season of exams, a few courses make a large model."""
FULL_WEEK = 0.8
"""The share of their open periods from which someone's load helps SAT as a sum."""
SUBSCHOOLS = (50, 100, 200)
"""The courses of a subschool, in the order tried."""
SUBSCHOOL_SHARE = 1 / 3
"""A larger share of a school is no quicker to decide than all of it."""

FEW_RULES = 80
"""A conflict of up to this many rules shrinks in a moment, one rule at a time."""
FEW_FOR_GROUPS = 20
"""With no more rules in doubt than this, there are as many groups to try as rules."""
GROUP_TRY = 2 * QUICK
"""The SAT conflicts of a try without one group. Most that succeed take far fewer."""
UNDECIDED_TRIES = 3
"""After so many in a row, a large count is left as it is: its reason would not get any better."""
WORTH_REBUILDING = 150
"""Below this many selectors, a solver is cheaper to keep than to build again for fewer rules."""
WORTH_ROTATING = 4
"""Up to this many rules in doubt, a witness for each is quicker than one search for all."""
EJECTIONS, PATIENT_EJECTIONS = 60, 400
"""The steps of a search for a witness, besides those that each lesson brings."""
DAYS_OFF_CHOICES = 300
"""Ejection reads one person's free days off only if they combine in no more ways than this."""
WITNESS_PAUSES = 6
"""The pauses of the compiled search, about a second in all, within which it finds a witness."""
CHAIN_TRY = 5 * SHORT_TRY
"""The SAT conflicts of a question about one teacher or one day."""
CHAIN_ROUNDS = 4
"""Rounds of forced steps. A longer chain would not fit on the screen."""
CHAIN_LINKS = 5
"""With more forced steps than this, a single day that has no order is shorter to tell."""
ATTEMPTS = 3
"""The courses tried as the one left over in a drawn week. In a minimal conflict, any will do."""
LAST_SHARE = 0.15
"""The share of the time that shrinking leaves for drawing a conflict, or counting the others."""
