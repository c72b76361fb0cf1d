"""XHSTT, the international format for school timetabling: instances and their solutions.
`reading` makes a school from an `instance` and the `meanings` of its constraints."""
