"""Tools for building the product, which are not installed with it."""
