"""XHSTT, the international format for school timetabling: instances and their solutions."""
