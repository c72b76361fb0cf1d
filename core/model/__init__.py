"""The lowered model: bounds become domains, then shared facts, then counts of literals."""
