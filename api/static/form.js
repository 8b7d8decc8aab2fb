// The form for a new job: model, brief, options.

import { button, byId, reportingTo } from "./dom.js";
import { briefFile, briefText, goToLine, openBrief, setBrief, showBriefState, showFaults } from "./editor.js";
import { call, read, upload } from "./service.js";

let model = null;
let givenBrief = ""; // what the page itself last put into the editor
let sending = false;

const briefIsUsersOwn = () => briefText().trim() !== "" && briefText() !== givenBrief;
const mayReplaceBrief = () => !briefIsUsersOwn() || confirm("Replace the brief in the editor?");

function giveBrief(text) {
  setBrief(text);
  givenBrief = briefText();
}

function setModel(file) {
  model = file;
  const size = file.size < 1e6 ? `${Math.ceil(file.size / 1e3)} kB` : `${(file.size / 1e6).toFixed(1)} MB`;
  byId("model-name").textContent = file.name;
  byId("model-hint").textContent = `${size} · drop or choose another to replace it`;
  byId("drop").classList.add("chosen");
  byId("starter").disabled = false;
  byId("run-alert").textContent = "";
}

async function fetchStarterBrief() {
  const [askedFor, before] = [model, briefText()];
  const stillWanted = () => model === askedFor && briefText() === before;
  showBriefState("Reading the model for a starter brief…");
  try {
    const text = await (await upload("v1/briefs", { model })).text();
    if (stillWanted()) giveBrief(text);
  } catch (error) {
    if (model !== askedFor) return;
    showBriefState("");
    throw error;
  }
}

/** A brief that the user has worked on is kept, since the model is most likely its next revision. */
async function chooseModel(file) {
  setModel(file);
  if (briefIsUsersOwn()) return;
  giveBrief("");
  await fetchStarterBrief();
}

async function chooseExample(name) {
  if (!mayReplaceBrief()) return;
  const [ifc, brief] = await Promise.all(["model.ifc", "brief.yaml"].map((file) => call(`v1/examples/${name}/${file}`)));
  const [content, text] = await Promise.all([ifc.blob(), brief.text()]);
  setModel(new File([content], `${name}.ifc`));
  giveBrief(text);
}

async function takeDropped(files) {
  const brief = files.find((file) => /\.(ya?ml|json)$/i.test(file.name));
  const other = files.find((file) => file !== brief);
  if (brief && mayReplaceBrief()) await openBrief(brief);
  if (other) await chooseModel(other);
}

async function submit(mode, onAccepted) {
  if (!model) throw new Error("Choose a model first, or try an example.");
  if (sending) return;
  const fields = new FormData(byId("new-job"));
  fields.set("mode", mode);
  sending = true;
  byId("run-state").textContent = "Uploading…";
  try {
    const files = briefText().trim() ? { model, brief: briefFile() } : { model };
    onAccepted(await (await upload("v1/jobs", files, fields)).json());
  } catch (error) {
    if (!error.faults) throw error;
    showFaults(error.faults);
    goToLine(error.faults[0].line ?? 1);
  } finally {
    sending = false;
    byId("run-state").textContent = "";
  }
}

function acceptDrops() {
  const carriesFiles = (event) => event.dataTransfer.types.includes("Files");
  document.addEventListener("dragover", (event) => {
    if (!carriesFiles(event)) return;
    event.preventDefault();
    document.body.classList.add("dragging");
  });
  document.addEventListener("dragleave", () => document.body.classList.remove("dragging"));
  document.addEventListener("drop", (event) => {
    if (!carriesFiles(event)) return;
    event.preventDefault();
    document.body.classList.remove("dragging");
    reportingTo("model-alert", takeDropped)([...event.dataTransfer.files]);
  });
}

export async function startForm(onAccepted) {
  acceptDrops();
  byId("model").addEventListener("change", ({ target }) => {
    const [file] = target.files;
    target.value = ""; // so that choosing the same file again, after a new export, counts as a change
    if (file) reportingTo("model-alert", chooseModel)(file);
  });
  byId("starter").addEventListener("click", reportingTo("model-alert", () => mayReplaceBrief() && fetchStarterBrief()));
  byId("new-job").addEventListener("submit", (event) => {
    event.preventDefault();
    reportingTo("run-alert", submit)(event.submitter.value, onAccepted);
  });
  if (navigator.language.startsWith("it")) byId("new-job").elements.lang.value = "it";
  for (const { name, title } of await read("v1/examples")) {
    const chip = button(name.replaceAll("-", " "), reportingTo("model-alert", () => chooseExample(name)), "chip");
    byId("examples").append(Object.assign(chip, { title }));
  }
}
