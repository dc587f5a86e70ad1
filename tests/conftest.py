import json
from dataclasses import dataclass

import pytest
from hypothesis import settings

from eulerproof import paper
from eulerproof.cli import main
from eulerproof.proof.verification import verify_each

settings.register_profile("seeded", derandomize=True, deadline=None, max_examples=50, database=None)
settings.load_profile("seeded")


@dataclass
class Run:
    status: int
    out: str
    err: str

    @property
    def json(self):
        return json.loads(self.out)


@pytest.fixture
def run(capsys):
    """Run the command line in this process: `run("verify", "eq63").status`."""

    def run_command(*arguments):
        with pytest.raises(SystemExit) as stop:
            main([str(argument) for argument in arguments])
        return Run(stop.value.code, *capsys.readouterr())

    return run_command


@pytest.fixture(scope="session")
def paper_results():
    """Every claim of the paper with its result. Tests that use it share the xdist group "paper"."""
    claims = [claim for chapter in paper() for claim in chapter.claims]
    return {result.claim: result for result in verify_each(claims, 60)}


def pytest_addoption(parser):
    parser.addoption("--all-mutants", action="store_true", help="give each place every kind of change")
