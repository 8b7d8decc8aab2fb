"""Gives an element the kinds of body that exporters write. Lengths are in mm."""

import numpy as np

from examples.authoring import Model, Rectangle
from tests.ifc.models import as_file, axes, direction, only, point, read

BOX_FACES = [(0, 3, 2, 1), (4, 5, 6, 7), (0, 1, 5, 4), (1, 2, 6, 5), (2, 3, 7, 6), (3, 0, 4, 7)]


class Sample:
    """A file with one element that is placed at the origin, and whose body a test supplies."""

    def __init__(self, ifc_class="IfcBeam", material="C24", schema="IFC4", **part):
        model = Model(analysis_view=False, bodies=True, length_unit="mm", schema=schema)
        model.member("Sample", (0, 0, 0), (0, 0, 1), Rectangle(100, 200), material, ifc_class=ifc_class, **part)
        self.file = as_file(model)
        self.element = only(self.file, ifc_class)
        self.element.ObjectPlacement.RelativePlacement = axes(self.file)
        self.body = self.element.Representation.Representations[0]

    def shaped(self, *items):
        self.body.Items = items
        return self

    def physical(self):
        return read(self.file).physical

    def piece(self):
        (piece,) = self.physical().pieces
        return piece

    def rectangle(self, x, y):
        return self.file.createIfcRectangleProfileDef("AREA", None, None, float(x), float(y))

    def polygon(self, *corners):
        line = self.file.createIfcPolyline([point(self.file, *corner) for corner in (*corners, corners[0])])
        return self.file.createIfcArbitraryClosedProfileDef("AREA", None, line)

    def extrusion(self, profile, depth, origin=(0, 0, 0), *, x=(0, 1, 0), z=(1, 0, 0), towards=(0, 0, 1)):
        """By default along X, with the profile's x across and its y up."""
        position = axes(self.file, origin, x=x, z=z)
        return self.file.createIfcExtrudedAreaSolid(profile, position, direction(self.file, *towards), float(depth))

    def plain_beam(self, length=4000, origin=(0, 0, 0)):
        return self.extrusion(self.rectangle(100, 200), length, origin)

    def elevation(self, *corners, width=100):
        """A side view in X and Z, extruded sideways."""
        return self.extrusion(self.polygon(*corners), width, (0, width / 2, 0), x=(1, 0, 0), z=(0, -1, 0))

    def block(self, low, high):
        size = np.subtract(high, low)
        return self.extrusion(self.rectangle(*size[1:]), size[0], np.add(low, size * (0, 0.5, 0.5)))

    def clipped(self, solid, origin, outward):
        plane = self.file.createIfcPlane(axes(self.file, origin, x=(0, 1, 0), z=outward))
        return self.file.createIfcBooleanClippingResult(
            "DIFFERENCE", solid, self.file.createIfcHalfSpaceSolid(plane, False)
        )

    def mapped(self, item, origin=(0, 0, 0), *, x=(1, 0, 0), y=(0, 1, 0), scale=1.0):
        file = self.file
        shape = file.createIfcShapeRepresentation(self.body.ContextOfItems, "Body", "SweptSolid", [item])
        turned = (direction(file, *x), direction(file, *y), point(file, *origin), float(scale))
        target = file.createIfcCartesianTransformationOperator3D(*turned)
        return file.createIfcMappedItem(file.createIfcRepresentationMap(axes(file), shape), target)

    def faceted(self, corners, faces=BOX_FACES):
        file, points = self.file, [point(self.file, *corner) for corner in corners]
        loops = [file.createIfcPolyLoop([points[index] for index in face]) for face in faces]
        shell = [file.createIfcFace([file.createIfcFaceOuterBound(loop, True)]) for loop in loops]
        return file.createIfcFacetedBrep(file.createIfcClosedShell(shell))

    def polygonal(self, corners, faces=BOX_FACES):
        indexed = [self.file.createIfcIndexedPolygonalFace([index + 1 for index in face]) for face in faces]
        return self.file.createIfcPolygonalFaceSet(self._points(corners), True, indexed)

    def triangulated(self, corners, faces=BOX_FACES):
        """Wound both ways, as careless exporters do."""
        triangles = [each for a, b, c, d in np.add(faces, 1).tolist() for each in ((a, b, c), (a, d, c))]
        return self.file.createIfcTriangulatedFaceSet(self._points(corners), CoordIndex=triangles)

    def pierce(self, solid):
        file = self.file
        shape = file.createIfcShapeRepresentation(self.body.ContextOfItems, "Body", "SweptSolid", [solid])
        opening = file.createIfcOpeningElement(
            "0" * 22,
            ObjectPlacement=file.createIfcLocalPlacement(None, axes(file)),
            Representation=file.createIfcProductDefinitionShape(Representations=[shape]),
        )
        file.createIfcRelVoidsElement("1" * 22, RelatingBuildingElement=self.element, RelatedOpeningElement=opening)

    def _points(self, corners):
        return self.file.createIfcCartesianPointList3D(np.asarray(corners, dtype=float).tolist())


def box_corners(start, end, y, z):
    """`y` and `z` run from the axis to the faces."""
    start, end, y, z = (np.array(each, dtype=float) for each in (start, end, y, z))
    return [centre + a * y + b * z for centre in (start, end) for a, b in ((-1, -1), (1, -1), (1, 1), (-1, 1))]


BOX = box_corners((0, 0, 0), (4000, 0, 0), (0, 50, 0), (0, 0, 100))  # the corners of `plain_beam`
