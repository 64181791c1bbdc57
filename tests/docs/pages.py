"""Runs the examples of the docs. `python -m tests.docs.pages` rewrites their output and pictures.

A `console` or `pycon` block is run. A block announced "as `NAME`:" is saved under that name.
Comments before a block: `varies` if its output follows the shipped grammar or model, and
`needs MODULE` if it cannot run without that module.
"""

import os
import re
import shutil
import subprocess
import sys
import tempfile
from importlib.util import find_spec
from pathlib import Path
from typing import NamedTuple

DOCS = Path(__file__).parents[2] / "docs"
PAGES = [*sorted(DOCS.glob("tutorials/*.md")), DOCS.parent / "README.md"]
PAGES += [DOCS / f"{name}.md" for name in ("usage", "exploring", "integrations")]

_BLOCK = re.compile(
    r"(?:as\s`(?P<name>[^`]+)`:\n\n)?(?P<comments>(?:<!--.*-->\n)*)"
    r"```(?P<language>\w*)\n(?P<body>(?s:.*?))```"
)
_COMMAND = re.compile(r"^\$ ((?:.*\\\n)*.*\n)", re.MULTILINE)
_STATEMENT = re.compile(r"^(>>> .*\n(?:\.\.\..*\n)*)", re.MULTILINE)
# Runs statements as the prompt does, and parts their outputs with a null character.
_PROMPT = """
import sys
for statement in sys.argv[1:]:
    exec(compile(statement, "<docs>", "single"))
    print(end="\\0")
"""


class Run(NamedTuple):
    block: re.Match
    #: The block as it is with today's output.
    body: str

    @property
    def varies(self):
        return "varies" in self.block["comments"]


def runs(page, folder):
    for block in _BLOCK.finditer(page.read_text(encoding="utf-8")):
        if block["name"]:
            (folder / block["name"]).write_text(block["body"], encoding="utf-8")
        elif not all(map(find_spec, re.findall(r"needs (\w+)", block["comments"]))):
            continue
        elif block["language"] == "console":
            yield Run(block, "".join(_shell(block["body"], folder)))
        elif block["language"] == "pycon":
            yield Run(block, "".join(_python(block["body"], folder)))


def _shell(body, folder):
    for command in _COMMAND.findall(body):
        yield f"$ {command}" + _output(["bash", "-ec", command], folder)


def _python(body, folder):
    typed = _STATEMENT.findall(body)
    statements = [re.sub(r"(?m)^(>>>|\.\.\.) ?", "", one) for one in typed]
    outputs = _output([sys.executable, "-c", _PROMPT, *statements], folder).split("\0")
    return (one + output for one, output in zip(typed, outputs[:-1], strict=True))


def _output(command, folder):
    path = os.pathsep.join([str(Path(sys.executable).parent), os.environ["PATH"]])
    as_shown = {"stdout": subprocess.PIPE, "stderr": subprocess.STDOUT, "encoding": "utf-8"}
    done = subprocess.run(command, cwd=folder, env=os.environ | {"PATH": path}, **as_shown)
    assert done.returncode == 0, f"{command[2:]}\n{done.stdout}"
    return done.stdout


def refresh(page, folder):
    text = page.read_text(encoding="utf-8")
    for block, body in reversed(list(runs(page, folder))):
        text = text[: block.start("body")] + body + text[block.end("body") :]
    page.write_text(text, encoding="utf-8")
    for picture in re.findall(r"!\[[^\]]*\]\(([\w-]+\.svg)\)", text):
        shutil.copy(folder / picture, page.with_name(picture))


if __name__ == "__main__":
    for page in [Path(name) for name in sys.argv[1:]] or PAGES:
        with tempfile.TemporaryDirectory() as folder:
            refresh(page, Path(folder))
