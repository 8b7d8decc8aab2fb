"""The library that writes our own models."""

import pytest

from tests.ifc.models import SCHEMAS, everything, schema_errors


@pytest.mark.parametrize("schema", SCHEMAS)
def test_authored_files_are_valid(tmp_path, schema):
    model = everything(schema=schema, length_unit="in", force_unit="lbf")
    model.bar([(0, 5, 0), (4, 5, 0)], 12)
    assert schema_errors(model.write(tmp_path / "model.ifc")) == []


def test_the_same_model_gives_the_same_bytes():
    assert everything().text() == everything().text()
