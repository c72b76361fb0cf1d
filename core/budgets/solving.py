"""What `solve` may spend on its aims beyond a first timetable."""

HOPEFUL_TRY = 40_000
"""The SAT conflicts of a first try under more rules than the school has."""
LONG_LOAD = 8
"""From this load, a course that may be cut anyhow has too many lessons to choose from."""
BRIEF = 8
"""The pauses, of about 0.15 s, that a plain `solve` spends on wishes."""
TIE_BREAK = 5.0
"""Seconds for an aim that nobody asked for by name."""
LONGEST_STAGE = 60.0
"""Seconds. A stage that may never end leaves time for the next, even where there is no limit."""

FAR_ENOUGH = 20
"""Timetables that differ in so many periods are different enough to choose between."""
FEW_PERIODS = 400
"""Up to this size, solving the school again is quicker than walking away from a timetable."""
AWAY_CONFLICTS = 5000
"""The SAT conflicts for a timetable far from the others. After them, a nearer one will do."""

MOST_SEARCHES = 8
"""Each search holds a model of its own."""
PART_CONFLICTS = 2000
"""The SAT conflicts for one step of fix and optimise. Regions grow or shrink to fit it."""
STEPS_A_REPORT = 4
"""Of fix and optimise. Each report costs a run of the checker."""
IDLE_STEPS = 40
"""After so many steps without a gain, the bound has its turn. It grows fourfold with each turn."""
CORE_CONFLICTS, CORE_CALLS = 2000, 200
"""The first turn of the bound by cores, which ends a small goal. Each turn is twice as long."""
BOUND_SECONDS, PROOF_SECONDS = 3, 10
"""The first turn of HiGHS, and the same where the bound is what is wanted. It doubles too."""
LARGEST_PROOF = 250_000
"""Literals. A larger model takes the solvers more time and memory than a bound is worth."""
LOCAL_PATIENCE = 25
"""The pauses, of about 0.15 s, after which a local search that is behind hands its core over."""
