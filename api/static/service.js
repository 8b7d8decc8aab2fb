// Calls to the HTTP API. Addresses are relative, so the page also works behind a proxy that adds a prefix.

const KEY = "portante-key";

export async function call(path, options = {}) {
  const key = sessionStorage.getItem(KEY);
  const headers = key ? { Authorization: `Bearer ${key}` } : {};
  const response = await fetch(path, { ...options, headers }).catch(() => {
    throw new Error("The service cannot be reached, or the file has changed since it was chosen.");
  });
  if (response.ok) return response;
  const problem = await response.json().catch(() => ({}));
  const error = new Error(problem.detail ?? `The service answered with status ${response.status}.`);
  throw Object.assign(error, { faults: problem.errors });
}

export const read = async (path, options) => (await call(path, options)).json();

export function upload(path, files, body = new FormData()) {
  for (const [field, file] of Object.entries(files)) body.set(field, file);
  return call(path, { method: "POST", body });
}

/** Checks the key, and gets the cookie with which links and event streams are read. */
export function openSession(key) {
  if (key) sessionStorage.setItem(KEY, key.trim());
  return read("session", { method: "POST" });
}

export async function closeSession() {
  sessionStorage.removeItem(KEY);
  await call("session", { method: "DELETE" });
}
