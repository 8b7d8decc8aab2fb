// The brief's editor: line numbers, and the service's errors at their lines.

import { button, byId, element } from "./dom.js";
import { upload } from "./service.js";

const PAUSE_MS = 400;
const area = byId("brief");
let faults = [];
let timer;

export const briefText = () => area.value;
export const briefFile = () => new File([area.value], "brief.yaml");
export const showBriefState = (sentence) => (byId("brief-state").textContent = sentence);

export function setBrief(text) {
  area.value = text;
  area.setSelectionRange(0, 0);
  area.scrollTop = 0;
  showFaults([]);
  validate();
}

/** Reads a brief as editors save them: UTF-16 with its mark, UTF-8, or else Windows-1252. */
export async function openBrief(file) {
  const bytes = new Uint8Array(await file.arrayBuffer());
  const marked = { "255,254": "utf-16le", "254,255": "utf-16be" }[bytes.slice(0, 2).join()];
  try {
    setBrief(new TextDecoder(marked ?? "utf-8", { fatal: true }).decode(bytes));
  } catch {
    setBrief(new TextDecoder("windows-1252").decode(bytes));
  }
}

export function showFaults(latest) {
  faults = latest;
  const entry = (fault) => element("li", {}, button(fault.message, () => goToLine(fault.line ?? 1), "link"));
  byId("brief-errors").replaceChildren(...faults.map(entry));
  area.setAttribute("aria-invalid", faults.length > 0);
  showBriefState(faults.length ? `${faults.length} ${faults.length > 1 ? "errors" : "error"} in the brief` : "");
  drawGutter();
}

export function goToLine(number) {
  const lines = area.value.split("\n");
  const start = lines.slice(0, number - 1).reduce((length, line) => length + line.length + 1, 0);
  area.focus();
  area.setSelectionRange(start, start + (lines[number - 1] ?? "").length);
  area.scrollTop = (number - 4) * parseFloat(getComputedStyle(area).lineHeight);
}

async function validate() {
  const text = area.value;
  if (!text.trim()) return showFaults([]);
  try {
    const { errors } = await (await upload("v1/briefs/validate", { brief: briefFile() })).json();
    if (text !== area.value) return;
    showFaults(errors);
    if (!errors.length) showBriefState("✓ No error in the brief");
  } catch (error) {
    showBriefState(error.message);
  }
}

function drawGutter() {
  const faulty = new Set(faults.map((fault) => fault.line));
  const parts = [""];
  for (let number = 1, count = area.value.split("\n").length; number <= count; number++) {
    if (faulty.has(number)) parts.push(element("mark", {}, `${number}`), "\n");
    else parts[parts.length - 1] += `${number}\n`;
  }
  byId("gutter").replaceChildren(...parts);
  followScroll();
}

function followScroll() {
  byId("gutter").scrollTop = area.scrollTop;
}

function save() {
  const href = URL.createObjectURL(briefFile());
  element("a", { href, download: "brief.yaml" }).click();
  URL.revokeObjectURL(href);
}

export function startEditor() {
  area.addEventListener("scroll", followScroll);
  area.addEventListener("input", () => {
    drawGutter();
    clearTimeout(timer);
    timer = setTimeout(validate, PAUSE_MS);
  });
  byId("brief-file").addEventListener("change", async ({ target }) => {
    if (target.files.length) await openBrief(target.files[0]);
    target.value = "";
  });
  byId("save-brief").addEventListener("click", save);
  drawGutter();
}
