// Elements are built from nodes and text, never from HTML, so a user's text stays text.

export const byId = (id) => document.getElementById(id);

export function element(tag, properties = {}, ...children) {
  const node = Object.assign(document.createElement(tag), properties);
  node.append(...children.filter(Boolean));
  return node;
}

export function button(label, onclick, className = "") {
  return element("button", { type: "button", onclick, className }, label);
}

/** Wraps an action so that its failure shows in the alert with the given id. */
export function reportingTo(alertId, action) {
  return async (...values) => {
    byId(alertId).textContent = "";
    try {
      await action(...values);
    } catch (error) {
      byId(alertId).textContent = error.message;
    }
  };
}
