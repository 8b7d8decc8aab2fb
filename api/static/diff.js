// What changed since an earlier job.

import { element } from "./dom.js";
import { statusLabel, utilisation } from "./labels.js";

const KINDS = ["newly_failing", "newly_incomplete", "newly_passing", "added", "removed", "changed"];
const ROWS = 100;

function ratingCell(rating) {
  const text = rating ? `${utilisation(rating.utilisation)} ${statusLabel(rating.status)}` : "–";
  return element("td", { className: rating?.status ?? "" }, text);
}

function row([kind, change]) {
  const cells = [change.name || change.global_id, kind.replace("_", " ")].map((text) => element("td", {}, text));
  return element("tr", {}, ...cells, ratingCell(change.old), ratingCell(change.new));
}

export function diffView({ members, connections }) {
  const changes = KINDS.flatMap((kind) => [...members[kind], ...connections[kind]].map((change) => [kind, change]));
  const tally = `${changes.length} changed, ${members.unchanged + connections.unchanged} unchanged`;
  const more = changes.length > ROWS ? `; the first ${ROWS} are listed` : "";
  const summary = element("p", { className: "hint", role: "status" }, `Members and joints: ${tally}${more}.`);
  if (!changes.length) return [summary];
  const head = element("tr", {}, ...["Name", "Change", "Then", "Now"].map((text) => element("th", {}, text)));
  return [summary, element("table", {}, head, ...changes.slice(0, ROWS).map(row))];
}
