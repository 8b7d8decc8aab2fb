// How jobs and their figures are worded. A sign goes with each colour.

import { element } from "./dom.js";

const STATUS = {
  pass: "✓ Pass",
  fail: "✗ Fail",
  incomplete: "! Incomplete",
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
  return value === null ? "–" : value.toFixed(value > 1 && value < 1.005 ? 4 : 2);
}
