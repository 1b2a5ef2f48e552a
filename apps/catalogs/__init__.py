"""Pipe catalogs."""
