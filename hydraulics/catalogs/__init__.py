"""Pipe catalogs."""

from hydraulics.catalogs.builtin import builtin_catalogs
from hydraulics.catalogs.model import Catalog, Catalogs, PipeSize

__all__ = ["Catalog", "Catalogs", "PipeSize", "builtin_catalogs"]
