import re

import polib
import pytest

from scripts.translations import messages

PLACES = re.compile(r"\{[^}]*\}|%\(\w+\)s")


@pytest.mark.parametrize(("path", "used"), messages().items(), ids=["engine", "server", "browser"])
def test_every_message_is_in_chinese_with_the_same_places(path, used):
    """If this fails, run `make translations` and fill in the empty entries."""
    chinese = {entry.msgid: entry.msgstr for entry in polib.pofile(str(path))}
    assert set(chinese) == set(used)
    for english, translation in chinese.items():
        assert translation, english
        assert sorted(PLACES.findall(translation)) == sorted(PLACES.findall(english))
