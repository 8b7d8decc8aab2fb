// How jobs and their figures are worded. A sign goes with each colour.

import { element } from "./dom.js";

const HIGHEST_PASS = 1 + 1e-9; // a limit that is met exactly passes in spite of round-off
const STATUS = {
  pass: "✓ Pass",
  fail: "✗ Fail",
  incomplete: "? Incomplete",
  queued: "Queued",
  running: "Running",
  failed: "No result",
  cancelled: "Cancelled",
};

export const isOpen = (job) => ["queued", "running"].includes(job.state);
export const statusLabel = (status) => STATUS[status];

export function badge(job) {
  const status = job.verdict ?? job.state;
  return element("span", { className: `badge ${status}` }, STATUS[status]);
}

export function caption(job) {
  const when = new Date(job.created_at).toLocaleString([], { dateStyle: "medium", timeStyle: "short" });
  return `${job.mode === "design" ? "Design" : "Check"} · ${when}`;
}

/** Two decimals, unless they would make a failure look like 1.00. */
export function utilisation(value) {
  if (value === null) return "–";
  let decimals = 2;
  while (value > HIGHEST_PASS && Number(value.toFixed(decimals)) === 1) decimals++;
  return value.toFixed(decimals);
}
