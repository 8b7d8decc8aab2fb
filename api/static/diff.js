// What changed since an earlier job.

import { element } from "./dom.js";
import { statusLabel, utilisation } from "./labels.js";

const KINDS = ["newly_failing", "newly_incomplete", "added", "removed", "newly_passing", "changed"]; // good news last
const ROWS = 100;

function ratingCell(rating) {
  const text = rating ? `${utilisation(rating.utilisation)} ${statusLabel(rating.status)}` : "–";
  return element("td", { className: rating?.status ?? "" }, text);
}

function row([kind, change]) {
  const cells = [change.name || change.global_id, kind.replace("_", " ")].map((text) => element("td", {}, text));
  return element("tr", {}, ...cells, ratingCell(change.old), ratingCell(change.new));
}

export function diffView({ old_status, new_status, members, connections }) {
  const changes = KINDS.flatMap((kind) => [...members[kind], ...connections[kind]].map((change) => [kind, change]));
  const tally = `${changes.length} changed, ${members.unchanged + connections.unchanged} unchanged`;
  const more = changes.length > ROWS ? `; the first ${ROWS} are listed` : "";
  const verdict = `Verdict: ${statusLabel(old_status)} → ${statusLabel(new_status)}.`;
  const summary = element("p", { className: "hint", role: "status" }, `${verdict} Members and joints: ${tally}${more}.`);
  if (!changes.length) return [summary];
  const head = element("tr", {}, ...["Name", "Change", "Then", "Now"].map((text) => element("th", {}, text)));
  return [summary, element("table", {}, head, ...changes.slice(0, ROWS).map(row))];
}
