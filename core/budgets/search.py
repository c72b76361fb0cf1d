"""Budgets and thresholds of the searches for timetables and repairs."""

VIRTUAL_ROOM_CHOICES = 60
"""The local search knows this many ways to make up a virtual room. There may be millions."""
GUIDE_LEVELS = 4
"""The local search tells days apart by their lessons up to this many; each level slows it."""
RUNGS_SEARCHED = 8
"""Up to this many moves, and as many mildest loosenings, of a rule are priced one by one."""
FURTHER_RUNGS = 2
"""So are this many further loosenings of a limit on each day. Beyond them, the price is a guess."""

LARGEST_GOAL = 120_000
"""Beyond this many places (starts times rooms), the optimiser's model passes about 300 MB."""
FRUGAL_MEMORY, FRUGAL_SECONDS = 260, 30.0
"""For so many seconds a verdict gives its second core only so many megabytes, and a school
beyond `LARGEST_GOAL` gets no slow proofs. On such schools, the local search nearly always wins."""
REPORTS_A_GOAL = 30
"""The optimiser takes up a better repair only after this many reports: that takes half a second."""
NEAR_MISS = 8
"""A rule that is missed by more than this is no longer pulled towards being kept."""
HEAD_START = 1.0
"""Seconds for which the likelier search runs alone. Most schools are settled by then."""
PROOFS_WAIT = 3.0
"""Seconds before the slow proofs start: most schools that pass the counts are possible."""
USUAL_SPAN = 120.0
"""What stands for the time limit where there is none, in sharing the time out."""

FIRST_VERDICT, COUNTED_A_SECOND = 1.5, 1000
"""Seconds for a verdict before repairs are sought, and one more for so many courses, so that the
quick counts can end. The verdict goes on beside the repairs if it is still open."""
SHORT_REPAIR = 4
"""Up to this many changes, hitting sets find the best repair and its alternatives."""
FEW_FAULTS, NEAR_THE_BOUND = 3, 2.5
"""With up to so many unavoidable changes, a repair within this factor of its bound has little to
gain: the bound is then mostly what is weak."""
PATIENCE, LEAST_PATIENCE = 1 / 30, 2.0
"""Such a repair is final once it has not improved for this share of the time limit, and for this
many seconds."""
SHARE_OF_THE_BEST = 0.75
"""The share of the time for the best repair, where other ways out are wanted too."""
ALTERNATIVE_SECONDS = 3.0
"""For each alternative to a long repair, which starts from the best one."""
RECENT_SHORTAGES = 4
"""A plan is first counted against so many earlier shortages alone, at a twentieth of the cost."""
TRIES = 300
"""The plans that one search from below may try."""
FIRST_TRIES = 25
"""In a large school, after so many plans of rungs, it is quicker to ask which rules must give."""
TRIAL_CONFLICTS = 20_000
DOUBTS_A_ROUND = 2
"""The SAT conflicts for a plan. They double whenever so many plans are left undecided."""
COURSE_SECONDS = 1.5
"""For a change to a course in the place of one change to a rule."""
COURSE_NOTE_SECONDS = 0.6
"""For such a change that nobody asked for, in a large school."""
HIRING_TRIES, HIRING_SECONDS = 6, 5.0
"""The courses that one more teacher is tried on, and the seconds for each."""
