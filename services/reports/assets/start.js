// Joins the view, the table and the panel. The scripts are inlined in the order of their names, this one last.

/** Moves the model to the origin: WebGL's single precision cannot hold surveyed coordinates. */
function centreModel(data) {
  const ends = data.members.flatMap((member) => [member.start, member.end]);
  const bound = (pick, axis) => ends.reduce((found, point) => pick(found, point[axis]), ends[0][axis]);
  const centre = [0, 1, 2].map((axis) => (bound(Math.min, axis) + bound(Math.max, axis)) / 2);
  for (const point of [...ends, ...data.supports.map(([position]) => position), ...data.inferredJoints]) {
    centre.forEach((value, axis) => (point[axis] -= value));
  }
}

function openScene(data, onPick) {
  try {
    const scene = new Scene(data, onPick);
    document.getElementById("stage").hidden = false;
    document.getElementById("still").hidden = true;
    return scene;
  } catch {
    return null; // no WebGL: the static figure stays
  }
}

function start() {
  const data = JSON.parse(document.getElementById("data").textContent);
  centreModel(data);
  const onPick = (member) => {
    if (!member) return;
    showDetail(data, member);
    table.select(member);
    scene?.select(member);
  };
  const scene = openScene(data, onPick);
  const table = new MemberTable(data, { onPick, onFilter: (members) => scene?.show(members) });
}

start();
