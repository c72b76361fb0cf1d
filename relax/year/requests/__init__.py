"""What the staff ask for: the form, reading its answers, granting, and the letters.
A request is a rule marked `request`. It is granted while it is on, and not a mere wish."""
