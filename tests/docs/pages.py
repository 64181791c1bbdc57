"""Runs the examples of the docs. `python -m tests.docs.pages [PAGE…]` rewrites what they show.

Each page runs in its own copy of `docs/examples`. A `console` or `pycon` block is run, and a block
announced "as `NAME`:" is saved under that name. Comments before a block: `varies` if its output
follows the shipped grammar or model, and `needs MODULE` if it cannot run without that module.
"""

import io
import os
import re
import shlex
import shutil
import subprocess
import sys
import tempfile
from contextlib import chdir, redirect_stdout
from importlib.util import find_spec
from pathlib import Path
from typing import NamedTuple

from click.testing import CliRunner

from troncon.cli import main

ROOT = Path(__file__).parents[2]
PAGES = [*sorted(ROOT.glob("*.md")), *sorted(ROOT.glob("docs/**/*.md"))]

_BLOCK = re.compile(
    r"(?:as\s`(?P<name>[^`]+)`:\n\n)?(?P<comments>(?:<!--.*-->\n)*)"
    r"(?P<fence>```|~~~) *(?P<language>[\w-]*).*\n(?P<body>(?s:.*?))(?P=fence)"
)
_COMMAND = re.compile(r"^\$ ((?:.*\\\n)*.*\n)", re.MULTILINE)
_STATEMENT = re.compile(r"^(>>> .*\n(?:\.\.\..*\n)*)", re.MULTILINE)
_PROMPTS = {"console": _COMMAND, "pycon": _STATEMENT}
_DATA = {"text", "json", "xml", "html", "markdown", "csv", "tsv", "toml", "yaml"}
_LOOKS_LIKE_CODE = re.compile(r"^\s*(\$ |>>> |troncon[ .]|python3? |import )", re.MULTILINE)
_INSTALL = re.compile(r"\b(pip|pre-commit|apt-get) install\b|spacy download|bin/activate$")
_PLAIN_CALL = re.compile(
    r"""troncon(?P<arguments>(?: +(?:[\w.,:=/-]+|"[^"$`\\]*"|'[^']*'))+)"""
    r"(?P<rest> +\| .*| +> \S+)?"
)


class Run(NamedTuple):
    block: re.Match
    #: The block as it is with today's output.
    body: str

    @property
    def varies(self):
        return "varies" in self.block["comments"]


def blocks(text):
    return list(_BLOCK.finditer(text))


def pictures(text):
    return re.findall(r"!\[[^\]]*\]\(([\w-]+\.svg)\)", text)


def missing_modules(block):
    return [name for name in re.findall(r"needs (\w+)", block["comments"]) if not find_spec(name)]


def unrun(text):
    """The blocks that hold commands or code, and that `runs` would pass over."""
    return [block["body"] for block in blocks(text) if not _is_accounted_for(block)]


def _is_accounted_for(block):
    language, body = block["language"], block["body"]
    if language in _PROMPTS:
        return not block["name"] and _PROMPTS[language].match(body)
    if language == "sh":
        return all(map(_INSTALL.search, body.splitlines()))
    return language in _DATA and not _LOOKS_LIKE_CODE.search(body)


def runs(text, folder):
    shutil.copytree(ROOT / "docs/examples", folder, dirs_exist_ok=True)
    done, names = [], {}
    with chdir(folder):
        for block in blocks(text):
            if block["name"]:
                Path(block["name"]).write_text(block["body"], encoding="utf-8")
            elif block["language"] in _PROMPTS and not missing_modules(block):
                done.append(Run(block, "".join(_transcript(block, names))))
    return done


def _transcript(block, names):
    for typed in _PROMPTS[block["language"]].findall(block["body"]):
        if block["language"] == "console":
            yield f"$ {typed}" + _command(typed.replace("\\\n", " ").strip())
        else:
            yield typed + _statement(re.sub(r"(?m)^(>>>|\.\.\.) ?", "", typed), names)


def _statement(source, names):
    with redirect_stdout(io.StringIO()) as output:
        exec(compile(source, "<docs>", "single"), names)
    return output.getvalue()


def _command(line):
    """A plain call of Tronçon runs in this process, to spare start-up; the shell does the rest."""
    call = _PLAIN_CALL.fullmatch(line)
    if not call:
        return _in_shell(line)
    done = CliRunner().invoke(main, shlex.split(call["arguments"]), prog_name="troncon")
    assert done.exit_code == 0, f"{line}\n{done.output}\n{done.exception!r}"
    if not call["rest"]:
        return done.output
    return done.stderr + _in_shell(f"cat {call['rest']}", done.stdout)


def _in_shell(line, given=""):
    path = os.pathsep.join([str(Path(sys.executable).parent), os.environ["PATH"]])
    as_shown = {"stdout": subprocess.PIPE, "stderr": subprocess.STDOUT, "encoding": "utf-8"}
    environment = os.environ | {"PATH": path}
    done = subprocess.run(["bash", "-ec", line], input=given, env=environment, **as_shown)
    assert done.returncode == 0, f"{line}\n{done.stdout}"
    return done.stdout


def refresh(page, folder):
    text = page.read_text(encoding="utf-8")
    for block, body in reversed(runs(text, folder)):
        text = text[: block.start("body")] + body + text[block.end("body") :]
    page.write_text(text, encoding="utf-8")
    for picture in pictures(text):
        shutil.copy(folder / picture, page.with_name(picture))


if __name__ == "__main__":
    for page in [Path(name) for name in sys.argv[1:]] or PAGES:
        with tempfile.TemporaryDirectory() as folder:
            refresh(page, Path(folder))
