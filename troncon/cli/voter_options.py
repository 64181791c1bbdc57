"""The options that name voters, and that say how to read other tools' files."""

from collections.abc import Callable

import click

from troncon.projection.sources import FORMATS


def pairs(_: click.Context, option: click.Parameter, given: tuple[str, ...]) -> dict[str, str]:
    """The values of a repeated option like `--map NP=GN,VN=NV --map PP=GP`."""
    found: dict[str, str] = {}
    for pair in (pair for text in given for pair in text.split(",")):
        key, _equals, value = map(str.strip, pair.partition("="))
        if not (key and value):
            raise click.BadParameter(f"write {option.metavar}, not {pair!r}")
        if found.setdefault(key, value) != value:
            raise click.BadParameter(f"{key} is given two values: keep one")
    return found


def stated_format(name: str, of: str) -> Callable[[Callable[..., None]], Callable[..., None]]:
    """The option `--from`, passed to the command under this name."""
    kind = click.Choice(FORMATS, case_sensitive=False)
    return click.option("--from", name, type=kind, help=f"The format of {of}, if not detected.")


def layout(flag: str, of: str) -> Callable[[Callable[..., None]], Callable[..., None]]:
    help = f"Which BIO columns of {of} hold what, if not detected: word=2,tag=3,chunk=4."
    return click.option(flag, metavar="ROLE=COLUMN", multiple=True, callback=pairs, help=help)


voters = click.option(
    "--voter",
    "voters",
    metavar="[NAME=]VOTER",
    multiple=True,
    required=True,
    help="lattice, best, spacy:MODEL, crf:FILE, a file, FORMAT:FILE, or a folder. One per voter.",
)
voter_format = stated_format("voter_format", "the voters' files")
voter_layout = layout("--layout", "the voters' files")
gold_layout = layout("--gold-layout", "the gold")
projection = click.option(
    "--projection",
    metavar="FILE",
    multiple=True,
    help="Project other parsers' analyses with this file of rules, or a shipped one by name.",
)
labels = click.option(
    "--map",
    "labels",
    metavar="OLD=NEW",
    multiple=True,
    callback=pairs,
    help="Rename a label as it is read. OLD=O drops its chunks.",
)
