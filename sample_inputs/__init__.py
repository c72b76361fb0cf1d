"""Schools to try, shipped with the package."""
