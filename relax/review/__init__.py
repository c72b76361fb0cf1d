"""What can be said of a school without searching: its `critique`, its `heat` map of supply
against demand, the `usual_rules` that it lacks, and the data for its reports."""
