// The job that the address names: its progress, then its verdict and artifacts.

import { diffView } from "./diff.js";
import { button, byId, element, reportingTo } from "./dom.js";
import { forget, knownJobs, markCurrent, remember } from "./history.js";
import { badge, caption, isOpen, utilisation } from "./labels.js";
import { call, read } from "./service.js";

const RECONNECT_MS = 3000;
const ADVICE = {
  pass: "The report's first page lists what this verdict does not cover.",
  fail: "The report shows each check that fails, and what is not covered.",
  incomplete: "Not everything could be verified. The report says what the brief must add.",
};
let events = null;
let shownState = null;

const inPanel = (action) => reportingTo("job-alert", action);
const artifactUrl = (job, name) => `v1/jobs/${job.id}/artifacts/${name}`;
const hint = (text) => element("p", { className: "hint" }, text);
const currentId = () => location.hash.match(/^#([0-9a-f]{32})$/)?.[1];

function progressView(job) {
  const cancel = button("Cancel", inPanel(() => call(`v1/jobs/${job.id}/cancel`, { method: "POST" })));
  const stage = element("span", { id: "stage", className: "hint" });
  return [
    element("progress", { id: "progress", ariaLabel: "Progress" }),
    element("div", { className: "heading" }, stage, cancel),
  ];
}

function figures(summary) {
  const figure = (label, value, className = "") =>
    element("div", {}, element("dt", {}, label), element("dd", { className }, `${value}`));
  const counts = ["pass", "fail", "incomplete"].map((status) =>
    figure(`members ${status}`, summary[status], summary[status] ? status : ""),
  );
  const highest = figure("highest member utilisation", utilisation(summary.max_utilisation));
  return element("dl", { className: "figures" }, ...counts, highest);
}

function resultView(job) {
  const download = (name) => element("a", { href: artifactUrl(job, name), download: name }, name);
  const report = { href: artifactUrl(job, "report.html"), target: "_blank", className: "button primary" };
  return [
    figures(job.summary),
    job.mode === "design" && hint("The verdict is on the design proposal, not on the model as it was sent."),
    hint(ADVICE[job.verdict]),
    ...job.notices.map(hint),
    job.artifacts.includes("report.html") && element("div", { className: "row" }, element("a", report, "Open the report")),
    element("div", { className: "row downloads" }, ...job.artifacts.map(download)),
  ];
}

function comparison(job) {
  const comparable = (other) => other.artifacts.includes("result.json");
  const others = knownJobs().filter((other) => other.id !== job.id && comparable(other));
  if (!comparable(job) || !others.length) return null;
  const options = others.map((other) => new Option(`${other.model_name} · ${caption(other)}`, other.id));
  const onchange = inPanel(async ({ target }) => {
    const view = target.value ? diffView(await read(`v1/jobs/${job.id}/diff?old=${target.value}`)) : [];
    if (currentId() === job.id) byId("job-diff").replaceChildren(...view);
  });
  return element("select", { ariaLabel: "Compare with", onchange }, new Option("Compare with…", ""), ...options);
}

async function remove(job) {
  if (!confirm(`Delete this job on ${job.model_name}, with its files?`)) return;
  await call(`v1/jobs/${job.id}`, { method: "DELETE" });
  forget(job.id);
  location.hash = "";
}

function endView(job) {
  return [
    ...(job.state === "succeeded" ? resultView(job) : []),
    job.error && element("p", { className: "alert" }, job.error),
    element("div", { className: "row actions" }, comparison(job), button("Delete", inPanel(() => remove(job)))),
  ];
}

function show(job) {
  remember(job);
  if (job.state !== shownState) {
    shownState = job.state;
    byId("job-title").textContent = job.model_name;
    byId("job-badge").replaceChildren(badge(job));
    const parts = isOpen(job) ? progressView(job) : endView(job);
    byId("job-body").replaceChildren(hint(caption(job)), ...parts.filter(Boolean));
  }
  if (!isOpen(job)) return events?.close();
  byId("progress").value = job.progress;
  byId("stage").textContent = job.stage ? `Stage: ${job.stage}` : "Waiting for a worker";
}

function follow(id) {
  const stream = (events = new EventSource(`v1/jobs/${id}/events`));
  stream.onmessage = ({ data }) => show(JSON.parse(data));
  // A browser reconnects after a broken connection by itself, but not after an error's status.
  stream.onerror = () => {
    if (stream.readyState !== EventSource.CLOSED) return;
    setTimeout(() => events === stream && reportingTo("page-alert", openCurrentJob)(), RECONNECT_MS);
  };
}

export async function openCurrentJob() {
  const id = currentId();
  events?.close();
  events = shownState = null;
  markCurrent();
  byId("job").hidden = true;
  if (!id) return;
  const job = await read(`v1/jobs/${id}`);
  if (id !== currentId()) return;
  byId("job-diff").replaceChildren();
  byId("job-alert").textContent = "";
  show(job);
  byId("job").hidden = false;
  byId("job").focus();
  if (isOpen(job)) follow(id);
}
