// One member's checks. Users' text is only ever set as text; `markup` is for what the report has already escaped.

function element(tag, className, ...children) {
  const node = document.createElement(tag);
  node.className = className;
  node.append(...children);
  return node;
}

function markup(tag, className, html) {
  return Object.assign(element(tag, className), { innerHTML: html });
}

function statusLabel(data, status) {
  return element("span", `status ${status}`, data.statuses[status]);
}

function meter(text, colour) {
  const bar = element("i", "");
  bar.style.setProperty("--filled", `${100 * Math.min(1, parseFloat(text.replace(",", ".")) || 0)}%`);
  bar.style.setProperty("--colour", colour);
  return element("span", "meter", text, bar);
}

function workingOf(lines, numbers) {
  const values = numbers.split(" ");
  const filled = (wanted) =>
    lines.filter(([, isInput]) => isInput === wanted).map(([html]) => html.replace(/\{(\d+)\}/g, (_, at) => values[at]));
  return [markup("p", "inputs", filled(true).join("; &ensp;")), ...filled(false).map((html) => markup("p", "step", html))];
}

function checkDetails(data, check, noSteps) {
  const [topic, status, utilisation, demand, resistance, combination, position, working, numbers] = check;
  const { title, clause, unit } = data.topics[topic];
  const sides = [demand, resistance].filter((number) => number !== "–").map((number) => `${number} ${unit}`);
  const place = [clause, data.combinations[combination], position && `x&nbsp;=&nbsp;${position}&nbsp;m`];
  const mark = element("span", `status ${status}`, data.statuses[status][0]);
  const colour = status === "fail" ? "#d9383f" : "#56626f";
  return element(
    "details",
    "",
    element("summary", "", markup("span", "", title), meter(utilisation, colour), mark),
    markup("p", "case", place.filter(Boolean).join(" &ensp;|&ensp; ")),
    ...(working === null ? [element("p", "aside", noSteps)] : workingOf(data.workings[working], numbers)),
    markup("p", `outcome comparison ${status}`, sides.join(status === "fail" ? " &gt; " : " ≤ ") || "–"),
  );
}

function showDetail(data, member) {
  const panel = document.getElementById("detail");
  const facts = [member.grade, `${member.size} mm`, `L = ${member.length} m`, member.storey, member.id];
  const checks = member.checks.map((check) => checkDetails(data, check, panel.dataset.noSteps));
  if (checks.length) checks[0].open = true; // the worst
  panel.replaceChildren(
    element("h3", "", member.name),
    element("p", "case", facts.filter(Boolean).join(" · ")),
    element("p", "", statusLabel(data, member.status)),
    element("ul", "", ...member.reasons.map((reason) => markup("li", "", data.sentences[reason]))),
    ...checks,
  );
  panel.scrollTop = 0;
}
