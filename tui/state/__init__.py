"""The open school: its file, history and journal, and the searches that follow it.

Nothing here draws, or imports Textual.
"""
