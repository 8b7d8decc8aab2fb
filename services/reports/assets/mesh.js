// The triangles of members and supports. A vertex is a position, then red, green, blue and a pattern as bytes.

const VERTEX_BYTES = 16;
const PATTERN = { pass: 0, fail: 1, incomplete: 2 };
const SUPPORT_COLOUR = [60, 70, 82];
const INFERRED_COLOUR = [150, 75, 180];
const SUN = unit([0.1, -0.55, 0.8]);

/** Puts points of the member's section, as (y, z), in space about a point of its axis. */
function placing({ start, end, up }) {
  const across = cross(up, unit(plus(end, start, -1)));
  return (ring, origin) => ring.map(([y, z]) => plus(plus(origin, across, y), up, z));
}

class Mesh {
  constructor() {
    this.count = 0;
    this.reserve(4096);
  }

  reserve(vertices) {
    const bytes = new Uint8Array(vertices * VERTEX_BYTES);
    if (this.bytes) bytes.set(this.bytes);
    [this.bytes, this.floats] = [bytes, new Float32Array(bytes.buffer)];
  }

  add(points, colour, light = 1, pattern = 0) {
    const needed = this.count + points.length;
    if (needed * VERTEX_BYTES > this.bytes.length) this.reserve(2 * needed);
    const { floats, bytes } = this;
    for (const point of points) {
      const at = VERTEX_BYTES * this.count++;
      for (let axis = 0; axis < 3; axis++) {
        floats[at / 4 + axis] = point[axis];
        bytes[at + 12 + axis] = Math.min(255, colour[axis] * light);
      }
      bytes[at + 15] = pattern;
    }
  }

  face(triangles, normal, colour, pattern = 0) {
    this.add(triangles, colour, 0.8 + 0.35 * dot(normal, SUN), pattern);
  }

  /** The sides between two rings of as many points, counter-clockwise about the way from one to the other. */
  sides(from, to, colour, pattern) {
    from.forEach((a, at) => {
      const next = (at + 1) % from.length;
      const [b, c, d] = [from[next], to[next], to[at]];
      this.face([a, b, c, a, c, d], unit(cross(plus(c, a, -1), plus(d, b, -1))), colour, pattern);
    });
  }

  /** The pairs of points of a member's edges. */
  edges(member, section, colour) {
    const placed = placing(member);
    for (const outline of section.outlines) {
      const [from, to] = [placed(outline, member.start), placed(outline, member.end)];
      from.forEach((a, at) => this.add([a, to[at], a, from.at(at - 1), to[at], to.at(at - 1)], colour, 0.5));
    }
  }

  member(member, section, colour) {
    const { start, end, status } = member;
    const [axis, placed] = [unit(plus(end, start, -1)), placing(member)];
    for (const outline of section.outlines) this.sides(placed(outline, start), placed(outline, end), colour, PATTERN[status]);
    this.face(placed(section.cap, start), plus([0, 0, 0], axis, -1), colour, PATTERN[status]);
    this.face(placed(section.cap, end), axis, colour, PATTERN[status]);
  }

  /** A block where it is fixed, a pyramid where it is pinned, and a small diamond where it only holds sideways. */
  support([position, kind, inferred], size) {
    const square = (half, z) => [[-1, -1], [1, -1], [1, 1], [-1, 1]].map(([x, y]) => plus(position, [x * half, y * half, z], size));
    const rings = {
      fixed: [square(0, -0.6), square(0.8, -0.6), square(0.8, 0), square(0, 0)],
      pinned: [square(0, -1.3), square(0.7, -1.3), square(0, 0)],
      lateral: [square(0, -0.6), square(0.5, 0), square(0, 0.6)],
    }[kind];
    rings.slice(1).forEach((ring, at) => this.sides(rings[at], ring, inferred ? INFERRED_COLOUR : SUPPORT_COLOUR));
  }
}
