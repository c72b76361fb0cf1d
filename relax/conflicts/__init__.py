"""Conflicts: sets of rules that cannot all hold.
`refuting` finds one and `shrink` makes it minimal; both ask the `oracle` what can hold."""
