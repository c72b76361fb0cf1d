"""What the SAT search may spend, in conflicts, and the sizes at which it changes its method."""

FIRST_TRY = 1000
"""With the setting that is quickest to set up. Most small schools need no more."""
SMALL_FORMULA = 5000
"""Variables. Beyond them the first try is left out, since encoding twice would cost too much."""
SHORT_DAY = 6
"""Periods. With longer days, the sums of each day slow as many schools as they help."""
SLICE = 10_000
"""Between two looks at the clock. Each look makes CaDiCaL lose some of its way."""
TIGHT_WEEK = 4
"""With so many lessons for each free period, it helps to say that they add up to the load."""

ROOM_CHOICES = 200_000
"""Starts times rooms. Beyond them, even lessons under a rule on rooms get their times first."""
SMALL_POOL = 8
"""A union of up to this many rooms is cheap to count, even if a larger one holds it."""
ROOMS = 5000
"""To find rooms for lessons that keep their times. If that takes longer, the times are to blame."""

MENDING = 20_000
"""To mend a timetable after an edit. Beyond that, a fresh search is as quick."""
MENDING_ROUNDS, A_ROUND = 40, 100
"""So often the blamed lessons are let go, for so much each. A tight school only unravels."""
MOST_DAYS, A_DAY = 3, 1500
"""Then up to so many whole days are let go, for so much each. More would be a fresh search."""
