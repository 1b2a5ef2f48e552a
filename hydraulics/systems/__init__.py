"""From a network document to its result, by the steps that a designer takes."""

from hydraulics.systems.pressurised import calculate, to_arrays

__all__ = ["calculate", "to_arrays"]
