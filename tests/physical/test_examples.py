"""The timber examples give the same results from their physical elements as from their analysis views."""

import runpy

import pytest
from pytest import approx

from services.brief.reader import read_brief
from services.verification.verify import verify
from tests.ifc.models import read
from tests.support.worked import EXAMPLES


@pytest.mark.parametrize("brief", ["brief.yaml", "reference.yaml"])
@pytest.mark.parametrize("example", ["timber-mezzanine", "timber-roof"])
def test_the_analysis_view_can_be_left_out(example, brief):
    build = runpy.run_path(str(EXAMPLES / example / "build.py"))["build"]
    settings = read_brief((EXAMPLES / example / brief).read_bytes())
    analysed, physical = (verify(read(build(analysis_view=view)), settings) for view in (True, False))
    assert (physical.status, len(physical.members)) == (analysed.status, len(analysed.members))
    by_name = {each.member.name: each for each in physical.members}
    for expected in analysed.members:
        found = by_name[expected.member.name]
        assert found.status == expected.status, expected.member.name
        assert found.governing.utilisation == approx(expected.governing.utilisation, rel=0.05), expected.member.name
