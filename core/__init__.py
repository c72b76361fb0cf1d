"""The school, its rules, and finding timetables.
`school` and `rules` lower to a `model`, which `proofs` and `search` read and `check` does not."""
