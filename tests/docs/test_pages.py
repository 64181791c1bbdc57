import re
import shutil

import pytest

from tests.docs.pages import PAGES, blocks, missing_modules, pictures, runs, unrun

every_page = pytest.mark.parametrize("page", PAGES, ids=lambda page: page.stem)


def outline(body):
    """The commands of a block, and which of them print something."""
    return re.sub(r"(?m)(?:^(?!\$ |>>> ).*\n)+", "…\n", body)


@pytest.mark.skipif(not shutil.which("bash"), reason="needs bash")
@every_page
def test_the_examples_run_and_print_what_the_page_shows(page, tmp_path):
    text = page.read_text(encoding="utf-8")
    for run in runs(text, tmp_path):
        seen = outline if run.varies else str
        assert seen(run.body) == seen(run.block["body"]), "run python -m tests.docs.pages"
    for picture in pictures(text):
        assert (tmp_path / picture).is_file()
        assert page.with_name(picture).is_file()
    if missing := {name for block in blocks(text) for name in missing_modules(block)}:
        pytest.skip(f"some examples need {', '.join(sorted(missing))}")


@every_page
def test_no_example_escapes_being_run(page):
    remedy = "write it as `console` with `$ `, or `pycon` with `>>> `; label data as `text`"
    assert not unrun(page.read_text(encoding="utf-8")), remedy


@pytest.mark.parametrize(
    "block",
    [
        "```sh\npip install .\ntroncon chunk a.txt\n```",
        "```bash\nls\n```",
        "~~~python\nprint(1)\n~~~",
        "```\nls\n```",
        "```text\n$ ls\n```",
        "```console\ntroncon chunk a.txt\n```",
        "- In a list:\n  ```pycon\n  >>> 1\n  ```",
    ],
)
def test_a_block_that_would_not_run_is_caught(block):
    assert len(unrun(block)) == 1


def test_a_failing_command_is_caught(tmp_path):
    with pytest.raises(AssertionError, match=r"absent\.txt"):
        runs("```console\n$ troncon chunk absent.txt\n```", tmp_path)
