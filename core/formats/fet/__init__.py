"""FET's .fet files, versions 5 to 7, in the official mode."""
