import re

import pytest

from tests.marked import parsed

ENTITIES = {"nbsp": " ", "aelig": "ae", "Ydiaer": "Y", "footref": "+", "parsep": "|"}
ENTITIES |= {"zgr": "Z", "cir": "o", "thgr": "T"}


@pytest.mark.parametrize(("name", "text"), [*ENTITIES.items(), ("eacute", "é")])
def test_an_entity_is_what_the_dtd_says_or_else_html(name, text):
    [one] = parsed(f"<DOCUMENT><E><F>n&{name};4</F></E></DOCUMENT>")
    assert one.text == f"n{text}4"


def test_those_are_all_the_entities_of_the_dtd(shared):
    dtd = (shared / "formats" / "easy.dtd").read_text("latin-1")
    assert dict(reversed(re.findall(r'<!ENTITY (\w+) "(.*)">', dtd))) == ENTITIES
