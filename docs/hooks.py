"""What MkDocs cannot do alone: fill the reference, and follow links out of `docs/`.

Pages link to files as they lie in a clone, so that they also read well there. For the site, the
README and the contributors' guide become pages, and any other linked file is copied as text.
A link to a missing file is left as it is, for MkDocs to report.
"""

import posixpath
import re
from pathlib import Path

import click
from mkdocs.structure.files import File

import troncon
from troncon.cli import main

ROOT = Path(__file__).resolve().parents[1]
#: The pages that lie outside `docs/`, and their names in the site.
ROOT_PAGES = {"README.md": "index.md", "CONTRIBUTING.md": "contributing.md"}
_LINK = re.compile(r"(?<=\]\()(?![a-z]+:)[^)#\s]+")


def on_files(files, config):
    for name, uri in ROOT_PAGES.items():
        files.append(File.generated(config, uri, abs_src_path=str(ROOT / name)))
    for page in files.documentation_pages():
        for link in _LINK.findall(page.content_string):
            target = _target(page, link)
            if target and files.get_file_from_path(_uri(target)) is None:
                files.append(File.generated(config, _uri(target), abs_src_path=str(target)))
    return files


def on_page_markdown(markdown, page, **_):
    def relink(link):
        target = _target(page.file, link[0])
        here = posixpath.dirname(page.file.src_uri) or "."
        return posixpath.relpath(_uri(target), here) if target else link[0]

    markdown = _LINK.sub(relink, markdown)
    for marker, sections in ("<!-- commands -->", _commands), ("<!-- python -->", _names):
        if marker in markdown:
            return markdown.partition(marker)[0] + "\n\n".join(sections())
    return markdown


def _target(page, link):
    """The file of the project that a link names, if there is one."""
    target = (Path(page.abs_src_path).parent / link).resolve()
    return target if target.is_file() and target.is_relative_to(ROOT) else None


def _uri(path):
    name = path.relative_to(ROOT).as_posix()
    if name.startswith("docs/"):
        return name.removeprefix("docs/")
    return ROOT_PAGES.get(name, f"source/{name}.txt")


def _commands():
    """Each command's help as the terminal shows it, which keeps its examples on their lines."""
    group = click.Context(main, info_name="troncon", terminal_width=88, **main.context_settings)
    for name in main.list_commands(group):
        command = main.get_command(group, name)
        context = click.Context(command, info_name=name, parent=group)
        yield f"## troncon {name}\n\n```text\n{command.get_help(context)}\n```"


def _names():
    for name in sorted(troncon.__all__, key=lambda name: (name[0].isupper(), name)):
        yield f"::: troncon.{name}"
