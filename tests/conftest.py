import os
from pathlib import Path

import pytest
from hypothesis import settings

settings.register_profile("seeded", derandomize=True, deadline=None, max_examples=30, database=None)
settings.load_profile("seeded")


@pytest.fixture(scope="session")
def test_data():
    """The folder with `corpus/` and `data/`: third parties' files, which are not part of the repository."""
    folder = os.environ.get("PORTANTE_TEST_DATA")
    if not folder:
        pytest.skip("set PORTANTE_TEST_DATA to the folder that holds corpus/ and data/")
    return Path(folder)


@pytest.fixture(scope="session")
def corpus(test_data):
    return test_data / "corpus"
