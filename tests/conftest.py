import gc
from pathlib import Path

import pytest
from click.testing import CliRunner
from hypothesis import HealthCheck, settings

from troncon.cli import main

settings.register_profile(
    "seeded", derandomize=True, deadline=None, database=None, suppress_health_check=HealthCheck
)
settings.load_profile("seeded")


@pytest.fixture(scope="session")
def shared():
    """The folder of corpora beside the checkout."""
    folder = Path(__file__).parents[2] / "shared"
    if not (folder / "corpora").is_dir():
        pytest.skip("needs the corpora in ../shared")
    return folder


@pytest.fixture
def run():
    """Run the command line in this process: `run("chunk", path, input="…")`."""

    def invoke(*arguments, input=None):
        arguments = [str(argument) for argument in arguments]
        return CliRunner().invoke(main, arguments, input=input, catch_exceptions=False)

    return invoke


@pytest.fixture(autouse=True)
def collecting():
    """A command all but stops the collector, and old chunkers would then pile up by gigabytes."""
    thresholds = gc.get_threshold()
    yield
    gc.set_threshold(*thresholds)
