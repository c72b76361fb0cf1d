"""XHSTT, the international format for school timetabling, with preassigned resources."""
