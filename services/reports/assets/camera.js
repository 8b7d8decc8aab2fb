// A parallel projection that turns about the vertical, as in a drawing.

const plus = (a, b, times = 1) => [a[0] + times * b[0], a[1] + times * b[1], a[2] + times * b[2]];
const dot = (a, b) => a[0] * b[0] + a[1] * b[1] + a[2] * b[2];
const cross = (a, b) => [a[1] * b[2] - a[2] * b[1], a[2] * b[0] - a[0] * b[2], a[0] * b[1] - a[1] * b[0]];
const unit = (a) => plus([0, 0, 0], a, 1 / (Math.hypot(...a) || 1));

const PIXELS_PER_RADIAN = 150; // of a drag
const CLICK_TRAVEL = 5; // pixels: a press that moves further is a drag
// Azimuth and elevation.
const VIEWS = { iso: [0.56, 0.6], plan: [0, Math.PI / 2], front: [0, 0], side: [Math.PI / 2, 0] };

class Camera {
  /** `points` are those that a fitted view must show, about the origin. */
  constructor(points) {
    this.points = points;
    this.radius = points.reduce((most, point) => Math.max(most, Math.hypot(...point)), 500);
    this.width = this.height = 1;
  }

  fit(view) {
    [this.azimuth, this.elevation] = VIEWS[view];
    this.turn(0, 0);
    const reach = (axis) => this.points.reduce((most, point) => Math.max(most, Math.abs(dot(point, axis))), 1);
    this.scale = Math.min((0.43 * this.width) / reach(this.right), (0.35 * this.height) / reach(this.up));
    this.target = [0, 0, 0];
  }

  turn(byAzimuth, byElevation) {
    this.azimuth += byAzimuth;
    this.elevation = Math.max(-Math.PI / 2, Math.min(Math.PI / 2, this.elevation + byElevation));
    const level = Math.cos(this.elevation);
    this.right = [Math.cos(this.azimuth), Math.sin(this.azimuth), 0];
    this.towards = [this.right[1] * level, -this.right[0] * level, Math.sin(this.elevation)];
    this.up = cross(this.towards, this.right);
  }

  pan(dx, dy) {
    this.target = plus(plus(this.target, this.right, -dx / this.scale), this.up, dy / this.scale);
  }

  /** Keeps the point under the pixel (x, y) in place. */
  zoom(factor, x = this.width / 2, y = this.height / 2) {
    const [dx, dy] = [x - this.width / 2, y - this.height / 2];
    this.pan(-dx, -dy);
    this.scale = Math.max(10 / this.radius, Math.min(5, this.scale * factor));
    this.pan(dx, dy);
  }

  /** Pixels from the top left corner, and nearness in mm. */
  project(point) {
    const offset = plus(point, this.target, -1);
    const x = this.width / 2 + this.scale * dot(offset, this.right);
    return [x, this.height / 2 - this.scale * dot(offset, this.up), dot(offset, this.towards)];
  }

  /** For WebGL, column by column. `lift` brings all so many pixels nearer. */
  matrix(lift = 0) {
    const row = (axis, scale, from) => [...axis.map((value) => value * scale), -scale * dot(axis, from)];
    const rows = [
      row(this.right, (2 * this.scale) / this.width, this.target),
      row(this.up, (2 * this.scale) / this.height, this.target),
      row(this.towards, -0.5 / this.radius, plus([0, 0, 0], this.towards, -lift / this.scale)),
      [0, 0, 0, 1],
    ];
    return rows.flatMap((_, column) => rows.map((values) => values[column]));
  }
}

/** Mouse, touch and keys move the camera; a press that does not move is a click. */
function steer(canvas, camera, { onMove, onClick }) {
  const pointers = new Map();
  let travelled = 0;
  canvas.addEventListener("contextmenu", (event) => event.preventDefault());
  canvas.addEventListener("pointerdown", (event) => {
    canvas.setPointerCapture(event.pointerId);
    pointers.set(event.pointerId, [event.offsetX, event.offsetY]);
    travelled = pointers.size > 1 ? Infinity : 0;
  });
  canvas.addEventListener("pointermove", (event) => {
    const last = pointers.get(event.pointerId);
    if (!last) return;
    const now = [event.offsetX, event.offsetY];
    const [dx, dy] = [now[0] - last[0], now[1] - last[1]];
    const other = [...pointers.values()].find((place) => place !== last);
    if (other) {
      const gap = ([x, y]) => Math.hypot(x - other[0], y - other[1]) || 1;
      camera.zoom(gap(now) / gap(last), ...other);
    } else if (event.shiftKey || event.buttons > 1) camera.pan(dx, dy);
    else camera.turn(-dx / PIXELS_PER_RADIAN, dy / PIXELS_PER_RADIAN);
    pointers.set(event.pointerId, now);
    travelled += Math.hypot(dx, dy);
    onMove();
  });
  canvas.addEventListener("pointerup", (event) => {
    if (pointers.delete(event.pointerId) && travelled < CLICK_TRAVEL) onClick(event.offsetX, event.offsetY);
  });
  canvas.addEventListener("pointercancel", (event) => pointers.delete(event.pointerId));
  canvas.addEventListener("wheel", (event) => {
    event.preventDefault();
    camera.zoom(event.deltaY < 0 ? 1.15 : 1 / 1.15, event.offsetX, event.offsetY);
    onMove();
  }, { passive: false });
  const keys = {
    ArrowLeft: () => camera.turn(0.1, 0),
    ArrowRight: () => camera.turn(-0.1, 0),
    ArrowUp: () => camera.turn(0, -0.1),
    ArrowDown: () => camera.turn(0, 0.1),
    "+": () => camera.zoom(1.2),
    "-": () => camera.zoom(1 / 1.2),
  };
  canvas.addEventListener("keydown", (event) => {
    if (!(event.key in keys) || event.ctrlKey || event.metaKey) return;
    event.preventDefault();
    keys[event.key]();
    onMove();
  });
}
