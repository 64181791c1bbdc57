import re
import shutil

import pytest

from tests.docs.pages import PAGES, runs


def outline(body):
    """The commands of a block, and which of them print something."""
    return re.sub(r"(?m)(?:^(?!\$ |>>> ).*\n)+", "…\n", body)


@pytest.mark.skipif(not shutil.which("bash"), reason="needs bash")
@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.stem)
def test_the_examples_run_and_print_what_the_page_shows(page, tmp_path):
    done = list(runs(page, tmp_path))
    assert done
    for run in done:
        seen = outline if run.varies else str
        assert seen(run.body) == seen(run.block["body"]), "run python -m tests.docs.pages"
    for picture in re.findall(r"!\[[^\]]*\]\(([\w-]+\.svg)\)", page.read_text(encoding="utf-8")):
        assert (tmp_path / picture).is_file()
        assert page.with_name(picture).is_file()
