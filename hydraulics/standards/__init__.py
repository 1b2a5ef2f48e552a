"""One package per standard: its formulas and its tables."""
