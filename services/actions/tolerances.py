"""When things count as touching, parallel, upright or close."""

import math

CONTACT = 50.0  # mm: things this close touch
PARALLEL = math.cos(math.radians(10))
STEEP = math.cos(math.radians(75))  # a steeper plane is a wall, and a steeper member a column
SAME_FLOOR = 1000.0  # mm from a slab within which a member or another layer is part of the same floor
BOARDING_SPAN = 1250.0  # mm: between members this close a deck spans one way, however short the panel
EDGE_STRIP = 300.0  # mm by which an ordinary deck passes the axis of its outer beam, or the end of a joist on a wall
