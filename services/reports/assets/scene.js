// The 3D view: members as solids in WebGL, and flat marks on a second canvas above them.

const VERTEX_SHADER = `
  attribute vec3 position; attribute vec4 paint; uniform mat4 view; varying vec4 shade;
  void main() { gl_Position = view * vec4(position, 1.0); shade = paint; }`;
// Failing members are striped and incomplete ones dotted, so that colour is not the only signal.
const FRAGMENT_SHADER = `
  precision mediump float; varying vec4 shade; uniform float pixel;
  void main() {
    vec2 at = gl_FragCoord.xy / pixel;
    float pattern = shade.a * 255.0;
    bool marked = pattern > 1.5 ? mod(at.x, 5.0) < 2.0 && mod(at.y, 5.0) < 2.0
                                : pattern > 0.5 && mod(at.x + 0.6 * at.y, 9.0) < 2.5;
    gl_FragColor = vec4(marked ? shade.rgb * 0.5 : shade.rgb, 1.0);
  }`;
const WIRE_COLOUR = [175, 183, 192];
const MOST_WITH_EDGES = 400; // members
const MOST_SOLID_AT_ONCE = 2000;
const SOLIDS_DELAY = 1200; // ms
const MANY_JOINTS = 1500;
const EDGE_LIFT = 1.2; // pixels towards the viewer, so that edges win over their own faces
const CLICK_REACH = 6; // pixels

class Scene {
  /** Throws where there is no WebGL. */
  constructor(data, onPick) {
    this.data = data;
    this.canvas = document.getElementById("scene");
    this.marks = document.getElementById("marks");
    this.joints = document.getElementById("show-joints");
    this.gl = this.canvas.getContext("webgl");
    this.program = linkProgram(this.gl);
    this.camera = new Camera(data.members.flatMap((member) => [member.start, member.end]));
    this.joints.checked = data.inferredJoints.length <= MANY_JOINTS;
    this.joints.parentElement.hidden = !data.inferredJoints.length;
    this.joints.addEventListener("change", () => this.redraw());
    steer(this.canvas, this.camera, { onMove: () => this.redraw(), onClick: (x, y) => onPick(this.memberAt(x, y)) });
    for (const button of document.querySelectorAll("[data-view]")) {
      button.addEventListener("click", () => this.fit(button.dataset.view));
    }
    new ResizeObserver(() => this.fit("iso")).observe(this.canvas);
  }

  fit(view) {
    for (const canvas of [this.canvas, this.marks]) {
      canvas.width = (this.camera.width = canvas.clientWidth || 1) * devicePixelRatio;
      canvas.height = (this.camera.height = canvas.clientHeight || 1) * devicePixelRatio;
    }
    this.camera.fit(view);
    this.redraw();
  }

  /** These members are solid, and the others wires. Thousands appear as wires first, so that the page does not wait. */
  show(members) {
    clearTimeout(this.pending);
    const many = members.length > MOST_SOLID_AT_ONCE;
    this.upload(members, { asSolids: !many });
    if (many) this.pending = setTimeout(() => this.upload(members, { asSolids: true }), SOLIDS_DELAY);
  }

  upload(members, { asSolids }) {
    const { gl, data } = this;
    const colours = data.colours.map((hex) => [1, 3, 5].map((at) => parseInt(hex.slice(at, at + 2), 16)));
    const mesh = new Mesh();
    const solid = new Set(members);
    for (const member of asSolids ? members : []) mesh.member(member, data.sections[member.section], colours[member.band]);
    const deepest = data.sections.reduce((most, section) => Math.max(most, section.extent), 0);
    const size = Math.min(Math.max(0.7 * deepest, this.camera.radius / 40), 500);
    for (const support of data.supports) mesh.support(support, size);
    this.solidVertices = mesh.count;
    for (const member of data.members) {
      const colour = solid.has(member) ? colours[member.band] : WIRE_COLOUR;
      if (solid.has(member) && members.length <= MOST_WITH_EDGES) mesh.edges(member, data.sections[member.section], colour);
      else mesh.add([member.start, member.end], colour); // its axis shows even where the solid is thinner than a pixel
    }
    this.lineVertices = mesh.count - this.solidVertices;
    gl.bufferData(gl.ARRAY_BUFFER, mesh.bytes.subarray(0, mesh.count * VERTEX_BYTES), gl.STATIC_DRAW);
    this.shown = members;
    this.redraw();
  }

  select(member) {
    this.selected = member;
    this.redraw();
  }

  /** The nearest solid under the pixel; failing that, the closest within reach. */
  memberAt(x, y) {
    let best = null;
    for (const member of this.shown) {
      const [a, b] = [this.camera.project(member.start), this.camera.project(member.end)];
      const [dx, dy] = [b[0] - a[0], b[1] - a[1]];
      const share = Math.max(0, Math.min(1, ((x - a[0]) * dx + (y - a[1]) * dy) / (dx * dx + dy * dy || 1)));
      const radius = (this.data.sections[member.section].extent / 2) * this.camera.scale;
      const miss = Math.max(0, Math.hypot(a[0] + share * dx - x, a[1] + share * dy - y) - radius);
      const nearness = a[2] + share * (b[2] - a[2]);
      const better = !best || miss < best.miss || (miss === best.miss && nearness > best.nearness);
      if (miss <= CLICK_REACH && better) best = { member, miss, nearness };
    }
    return best?.member;
  }

  redraw() {
    this.frame ||= requestAnimationFrame(() => {
      this.frame = 0;
      if (!this.camera.target) return;
      this.drawSolids();
      this.drawMarks();
    });
  }

  drawSolids() {
    const { gl, program } = this;
    gl.viewport(0, 0, this.canvas.width, this.canvas.height);
    gl.clear(gl.COLOR_BUFFER_BIT | gl.DEPTH_BUFFER_BIT);
    const view = gl.getUniformLocation(program, "view");
    gl.uniformMatrix4fv(view, false, this.camera.matrix());
    gl.uniform1f(gl.getUniformLocation(program, "pixel"), devicePixelRatio);
    gl.drawArrays(gl.TRIANGLES, 0, this.solidVertices);
    gl.uniformMatrix4fv(view, false, this.camera.matrix(EDGE_LIFT));
    gl.drawArrays(gl.LINES, this.solidVertices, this.lineVertices);
  }

  drawMarks() {
    const { camera, selected } = this;
    const pen = this.marks.getContext("2d");
    pen.setTransform(devicePixelRatio, 0, 0, devicePixelRatio, 0, 0);
    pen.clearRect(0, 0, camera.width, camera.height);
    Object.assign(pen, { font: "12px system-ui, sans-serif", textAlign: "center", textBaseline: "middle", lineCap: "round" });
    if (this.joints.checked) {
      for (const point of this.data.inferredJoints) drawRing(pen, camera.project(point));
    }
    [..."XYZ"].forEach((name, axis) => {
      const tip = (length) => [camera.width - 44 + length * camera.right[axis], 48 - length * camera.up[axis]];
      drawStroke(pen, tip(0), tip(24), "#56626f", 1);
      pen.fillStyle = "#56626f";
      if (Math.abs(camera.towards[axis]) < 0.98) pen.fillText(name, ...tip(33));
    });
    if (selected) {
      const [start, end] = [camera.project(selected.start), camera.project(selected.end)];
      drawStroke(pen, start, end, "#fff", 6);
      drawStroke(pen, start, end, "#14375e", 3);
      drawTag(pen, [(start[0] + end[0]) / 2, (start[1] + end[1]) / 2 - 20], selected.name.slice(0, 40));
    }
  }
}

function linkProgram(gl) {
  const program = gl.createProgram();
  for (const [kind, source] of [[gl.VERTEX_SHADER, VERTEX_SHADER], [gl.FRAGMENT_SHADER, FRAGMENT_SHADER]]) {
    const shader = gl.createShader(kind);
    gl.shaderSource(shader, source);
    gl.compileShader(shader);
    gl.attachShader(program, shader);
  }
  gl.linkProgram(program);
  if (!gl.getProgramParameter(program, gl.LINK_STATUS)) throw new Error(gl.getProgramInfoLog(program));
  gl.useProgram(program);
  gl.enable(gl.DEPTH_TEST);
  gl.bindBuffer(gl.ARRAY_BUFFER, gl.createBuffer());
  for (const [name, size, type, offset] of [["position", 3, gl.FLOAT, 0], ["paint", 4, gl.UNSIGNED_BYTE, 12]]) {
    const location = gl.getAttribLocation(program, name);
    gl.enableVertexAttribArray(location);
    gl.vertexAttribPointer(location, size, type, true, VERTEX_BYTES, offset);
  }
  return program;
}

function drawStroke(pen, from, to, strokeStyle, lineWidth) {
  Object.assign(pen, { strokeStyle, lineWidth }).beginPath();
  pen.moveTo(from[0], from[1]);
  pen.lineTo(to[0], to[1]);
  pen.stroke();
}

function drawRing(pen, [x, y]) {
  Object.assign(pen, { strokeStyle: "#8a3ea6", fillStyle: "#fff", lineWidth: 1.3 }).beginPath();
  pen.arc(x, y, 2.6, 0, 2 * Math.PI);
  pen.fill();
  pen.stroke();
}

function drawTag(pen, [x, y], text) {
  const width = pen.measureText(text).width + 12;
  pen.fillStyle = "#14375e";
  pen.fillRect(x - width / 2, y - 10, width, 20);
  pen.fillStyle = "#fff";
  pen.fillText(text, x, y + 1);
}
