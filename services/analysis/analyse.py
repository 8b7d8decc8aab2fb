"""The whole analysis of a loaded frame, in order."""

from collections.abc import Sequence
from pathlib import Path

from services.analysis.buckling import stability_of
from services.analysis.buckling_loads import buckling_references
from services.analysis.combining import Combiner
from services.analysis.effects import Effects
from services.analysis.element_loads import loading_of
from services.analysis.imported import ImportedForces
from services.analysis.layout import Layout
from services.analysis.leaning import leans_of
from services.analysis.limit_states import solutions_of
from services.analysis.mechanism_notes import judge_holds
from services.analysis.mesh import Mesh
from services.analysis.parts import parts_of
from services.analysis.regimes import regimes_of
from services.analysis.restraint import braced_directions
from services.analysis.seismic.earthquake import earthquake_of
from services.analysis.slack import Slack
from services.analysis.solver import Solver
from services.analysis.stiffness import StiffnessSets
from services.brief.forces import ForceRow
from services.brief.members import MemberSettings
from services.brief.schema import Brief
from services.model.frame import Frame
from services.model.limits import Limits
from services.model.notes import Notes


def analyse(
    frame: Frame,
    brief: Brief,
    settings: Sequence[MemberSettings],
    notes: Notes,
    *,
    force_rows: Sequence[ForceRow] = (),
    hazard_grid: Path | None = None,
    limits: Limits = Limits(),
) -> Effects:
    mesh, sets, braced = Mesh(frame), StiffnessSets(frame.members, settings), braced_directions(brief)
    imported = ImportedForces([*force_rows, *brief.forces], mesh)
    solver = Solver(mesh, sets.service, braced)
    layout = Layout(solver, sets.service, braced)
    earthquake = earthquake_of(solver, sets, layout, brief, hazard_grid, notes)

    parts = parts_of([*frame.cases, *earthquake.cases], mesh, layout, settings, notes)
    slack = Slack(mesh, len(parts))
    empty_columns = max(slack.columns, 0 if parts else 1)  # the solver needs a column even without loads
    loading = loading_of(mesh, [*(part.loads for part in parts), *[()] * empty_columns])
    regimes, regime_of = regimes_of(mesh, loading, parts, settings, slack)
    slack.shorten(loading)
    combiner = Combiner(
        parts=parts,
        solutions=solutions_of(solver, sets, loading, parts, shaken=bool(earthquake.gravity)),
        regimes=regimes,
        regime_of=regime_of,
        listed=frame.combinations,
        earthquake=earthquake,
        slack=slack,
        imported=imported,
        most_combinations=limits.combinations,
    )
    references, compression = buckling_references(mesh, combiner)
    analysed = judge_holds(solver, combiner, compression, settings, notes)
    stability = stability_of(solver, sets.buckling, layout, braced, combiner.solutions.ultimate, references)
    return Effects(
        solver=solver,
        layout=layout,
        combiner=combiner,
        stability=stability,
        leans=leans_of(solver, sets.buckling, layout, stability, combiner),
        settings=settings,
        analysed=analysed,
    )
