"""When things count as touching, parallel or upright."""

import math

CONTACT = 50.0  # mm: things this close touch
PARALLEL = math.cos(math.radians(10))
STEEP = math.cos(math.radians(75))  # a steeper plane is a wall, and a steeper member a column
