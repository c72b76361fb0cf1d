"""Conflicts, reasons, repairs and the seven-step strategy."""
