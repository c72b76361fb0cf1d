"""The views of an open school, one for each digit. They read the session and give commands."""
