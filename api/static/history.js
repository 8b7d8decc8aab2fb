// The list of jobs.

import { byId, element, reportingTo } from "./dom.js";
import { badge, caption, isOpen } from "./labels.js";
import { read } from "./service.js";

const PAGE = 15;
const REFRESH_MS = 3000;
const jobs = new Map();
const links = new Map();
let cursor = null;

export const knownJobs = () => [...jobs.values()].sort((a, b) => new Date(b.created_at) - new Date(a.created_at));

/** Adds a job or updates it in place, so that the keyboard's focus stays where it is. */
export function remember(job) {
  if (jobs.has(job.id) && !isOpen(jobs.get(job.id))) return;
  jobs.set(job.id, job);
  if (!links.has(job.id)) {
    links.set(job.id, element("a", { href: `#${job.id}` }));
    const list = byId("history");
    list.insertBefore(element("li", {}, links.get(job.id)), list.children[knownJobs().indexOf(job)] ?? null);
  }
  const text = element("span", {}, job.model_name, element("span", { className: "hint" }, caption(job)));
  links.get(job.id).replaceChildren(text, badge(job));
  markCurrent();
}

export function forget(id) {
  links.get(id)?.parentElement.remove();
  links.delete(id);
  jobs.delete(id);
  markCurrent();
}

export function markCurrent() {
  for (const link of links.values()) link.setAttribute("aria-current", link.hash === location.hash);
  byId("no-jobs").hidden = jobs.size > 0;
}

async function loadOlder() {
  const page = await read(`v1/jobs?limit=${PAGE}${cursor ? `&cursor=${cursor}` : ""}`);
  page.jobs.forEach(remember);
  cursor = page.next_cursor;
  byId("more").hidden = !cursor;
}

async function refreshOpenJobs() {
  if (knownJobs().some(isOpen)) (await read(`v1/jobs?limit=${Math.min(jobs.size, 200)}`)).jobs.forEach(remember);
}

export async function startHistory() {
  byId("more").addEventListener("click", reportingTo("page-alert", loadOlder));
  setInterval(reportingTo("page-alert", refreshOpenJobs), REFRESH_MS);
  await loadOlder();
}
