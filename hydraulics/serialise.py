"""JSON for values that hold `Text`: in one language for a reader, in both for storage."""

from typing import TypeVar

import msgspec

from hydraulics.text import Language, Text, say

T = TypeVar("T")


def to_json(value: object, language: Language) -> bytes:
    return msgspec.json.encode(value, enc_hook=lambda text: say(_text(text), language))


def to_stored(value: object) -> bytes:
    return msgspec.json.encode(value, enc_hook=lambda text: {"en": _text(text).en, "zh": text.zh})


def from_stored(data: bytes | str, kind: type[T]) -> T:
    return msgspec.json.decode(data, type=kind, dec_hook=lambda _, both: Text(**both))


def _text(value: object) -> Text:
    if not isinstance(value, Text):
        raise NotImplementedError(f"{type(value).__name__} has no JSON form")
    return value
