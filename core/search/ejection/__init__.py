"""Ejection search in plain Python, for the witnesses of small conflicts. It proves nothing."""
