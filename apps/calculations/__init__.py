"""Calculations: their queue, their workers and their results."""
