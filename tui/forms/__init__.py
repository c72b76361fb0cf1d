"""Forms: the kinds of field, the dialog that holds them, and one form for each thing to edit."""
