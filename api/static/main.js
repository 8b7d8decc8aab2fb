import { byId, reportingTo } from "./dom.js";
import { startEditor } from "./editor.js";
import { startForm } from "./form.js";
import { startHistory } from "./history.js";
import { openCurrentJob } from "./job.js";
import { closeSession, openSession } from "./service.js";

const RENEW_SESSION_MS = 3_600_000;

async function enter({ owner }) {
  byId("sign-in").hidden = true;
  Object.assign(byId("sign-out"), { hidden: !owner, textContent: `Sign out ${owner}` });
  setInterval(reportingTo("page-alert", openSession), RENEW_SESSION_MS);
  addEventListener("hashchange", reportingTo("page-alert", openCurrentJob));
  startEditor();
  await Promise.all([startForm((job) => (location.hash = job.id)), startHistory()]);
  document.querySelector("main").hidden = false;
  await openCurrentJob();
}

async function signIn(event) {
  event.preventDefault();
  const session = await openSession(byId("key").value);
  if (!session.owner) throw new Error("The service does not know this key.");
  await reportingTo("page-alert", enter)(session);
}

async function signOut() {
  await closeSession();
  location.replace(location.pathname);
}

async function start() {
  byId("sign-in").addEventListener("submit", reportingTo("sign-in-alert", signIn));
  byId("sign-out").addEventListener("click", reportingTo("page-alert", signOut));
  const session = await openSession();
  if (session.owner || !session.needs_key) return enter(session);
  byId("sign-in").hidden = false;
  byId("key").focus();
}

reportingTo("page-alert", start)();
