# Type checkers trust only installed packages, and `folga` is a single module.
from relax.api import *  # noqa: F403
