// What the pages share. They use the public API alone, and users' text only ever becomes a text node.

export function element(tag, properties, ...children) {
  const made = Object.assign(document.createElement(tag), typeof properties === "string" ? { className: properties } : properties);
  made.append(...children.filter(Boolean));
  return made;
}

export async function api(method, path, body) {
  const answer = await fetch(path, {
    method,
    headers: { "x-csrf-token": document.cookie.match(/(?:^|; )csrf-token=([^;]*)/)?.[1] ?? "" },
    body: body instanceof Blob ? body : JSON.stringify(body),
  }).catch(() => {
    throw new Error("The server could not be reached. Check your connection and try again.");
  });
  if (answer.status === 401) location.assign(`/?returnTo=${encodeURIComponent(location.pathname)}`);
  const json = await answer.json().catch(() => ({}));
  if (!answer.ok) throw new Error(json.error ?? `The server answered with status ${answer.status}.`);
  return json;
}

let toastTimer;

export function toast(text, tone = "") {
  const box = document.querySelector(".toast");
  box.className = `toast ${tone}`;
  box.textContent = text;
  clearTimeout(toastTimer);
  toastTimer = setTimeout(() => box.replaceChildren(), tone ? 12_000 : 5_000);
}

/** Runs an action, and shows why if it fails. Its control, if it has one, is off meanwhile. */
export async function attempt(action, control = {}) {
  control.disabled = true;
  try {
    await action();
  } catch (failure) {
    toast(failure.message, "bad");
  } finally {
    control.disabled = false;
  }
}

export function button(label, style, action) {
  const made = element("button", { className: `button small ${style}`, type: "button" }, label);
  made.addEventListener("click", () => attempt(action, made));
  return made;
}

export function avatar(name, size = "") {
  return element("span", { className: `avatar ${size}`, ariaHidden: "true" }, [...name][0].toUpperCase());
}

export function empty(title, advice) {
  return element("div", "empty", element("h3", "", title), element("p", "", advice));
}

/** The first page of one of the API's lists, with a button for the next. No nodes if the list is empty. */
export async function paged(path, field, render) {
  const list = element("ul", "list");
  const url = new URL(path, location.origin);
  const more = element("footer", "", button("Show more", "", load));

  async function load() {
    const page = await api("GET", url);
    list.append(...page[field].map(render));
    url.searchParams.set("cursor", page.cursor);
    more.hidden = !page.cursor;
  }

  await load();
  return list.childElementCount > 0 ? [list, more] : [];
}
