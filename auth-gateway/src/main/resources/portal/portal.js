// What htmx does not do by itself. Text from a server only ever goes into textContent.

const NOTICE = "portal-notice";
const UNREACHABLE = "The server could not be reached. Check your connection and try again.";

function element(tag, className, ...children) {
  const made = document.createElement(tag);
  made.className = className;
  made.append(...children);
  return made;
}

function on(type, selector, handle) {
  document.addEventListener(type, (event) => {
    const target = event.target.closest?.(selector);
    if (target) handle(target, event);
  });
}

// Notices

const toastBox = element("div", "toast");
toastBox.role = "status";
document.body.append(toastBox);
let toastTimer;

function toast(text, tone = "") {
  toastBox.className = `toast ${tone}`;
  toastBox.textContent = text;
  clearTimeout(toastTimer);
  toastTimer = setTimeout(() => toastBox.replaceChildren(), tone ? 12_000 : 5_000);
}

// A notice comes with the answer to an action, and is for the page that follows.
document.addEventListener("notice", (event) => sessionStorage.setItem(NOTICE, event.detail.value));
if (sessionStorage.getItem(NOTICE)) {
  toast(sessionStorage.getItem(NOTICE));
  sessionStorage.removeItem(NOTICE);
}

// Refusals, which come in the API's error format

function refusalIn(text) {
  try {
    const body = JSON.parse(text);
    return typeof body.error === "string" ? body : { error: UNREACHABLE };
  } catch {
    return { error: UNREACHABLE };
  }
}

function showRefusal(source, { error, details = [] }) {
  const form = source.closest("form");
  const place = form?.querySelector("[data-errors]");
  const fields = details.map(({ field }) => form?.elements.namedItem(field));
  // The API names a field as a program knows it, and the form as a person does.
  const sentence = fields.length > 0 && fields.every((field) => field?.labels?.length)
    ? details.map(({ message }, at) => `${fields[at].labels[0].firstElementChild.textContent} ${message}.`).join(" ")
    : error.charAt(0).toUpperCase() + error.slice(1);
  if (!place) return toast(sentence, "bad");
  place.textContent = sentence;
  place.scrollIntoView({ block: "nearest" });
  for (const field of fields.filter((found) => found instanceof Element).reverse()) {
    field.closest("details")?.setAttribute("open", "");
    field.ariaInvalid = "true";
    field.focus();
  }
}

function clearRefusal(form) {
  form.querySelector("[data-errors]")?.replaceChildren();
  form.querySelectorAll("[aria-invalid]").forEach((field) => field.removeAttribute("aria-invalid"));
}

on("submit", "form", clearRefusal);

on("htmx:responseError", "*", (source, { detail: { xhr } }) =>
  xhr.status === 401 ? location.reload() : showRefusal(source, refusalIn(xhr.responseText)));

on("htmx:sendError", "*", (source) => showRefusal(source, { error: UNREACHABLE }));

// Requests

document.addEventListener("htmx:configRequest", (event) => {
  event.detail.headers["x-csrf-token"] = document.cookie.match(/(?:^|; )csrf-token=([^;]*)/)?.[1] ?? "";
});

// A page is not replaced under someone who is selecting its text, nor kept fresh for nobody.
on("htmx:beforeRequest", "[data-polls]", (poller, event) => {
  if (document.hidden || !getSelection().isCollapsed) event.preventDefault();
});

// A form that is sent natively would show a refusal as bare JSON.
on("submit", "[data-sign-in]", async (form, event) => {
  event.preventDefault();
  const button = form.querySelector("button");
  button.disabled = true;
  try {
    const answer = await fetch(form.action, {
      method: "POST",
      headers: { "content-type": "application/json" },
      body: JSON.stringify(Object.fromEntries(new FormData(form))),
    });
    if (answer.ok) location.assign((await answer.json()).redirectUrl);
    else showRefusal(form, refusalIn(await answer.text()));
  } catch {
    showRefusal(form, { error: UNREACHABLE });
  } finally {
    button.disabled = false;
  }
});

// Dialogs

on("click", "[data-opens]", (button) => document.getElementById(button.dataset.opens).showModal());
on("click", "[data-closes]", (button) => button.closest("dialog").close());

on("htmx:confirm", "[hx-confirm]", (button, event) => {
  event.preventDefault();
  const action = button.textContent.trim();
  const title = button.dataset.title ?? `${action}?`;
  const cancel = element("button", "button", "Cancel");
  const proceed = element("button", "button primary danger", action);
  const dialog = element("dialog", "", element("div", "stack",
    element("div", "stack tight", element("h2", "", title), element("p", "muted", event.detail.question)),
    element("div", "row end", cancel, proceed)));
  dialog.ariaLabel = title;
  dialog.addEventListener("close", () => dialog.remove());
  cancel.addEventListener("click", () => dialog.close());
  proceed.addEventListener("click", () => {
    dialog.close();
    event.detail.issueRequest(true);
  });
  document.body.append(dialog);
  dialog.showModal();
});

// Copying and filtering

on("click", "[data-copies]", async (button) => {
  const source = button.parentElement.querySelector("pre");
  try {
    await navigator.clipboard.writeText(source.textContent);
    toast("Copied.");
  } catch {
    // Browsers offer the clipboard only over HTTPS and on localhost.
    getSelection().selectAllChildren(source);
    toast("The text is selected. Copy it with your keyboard.");
  }
});

// The Back button must not bring a secret back from the browser's page cache.
addEventListener("pagehide", () => document.querySelectorAll("[data-secret]").forEach((secret) => secret.remove()));

on("input", "[data-filters]", (input) => {
  const wanted = input.value.trim().toLowerCase();
  for (const choice of document.getElementById(input.dataset.filters).children) {
    choice.hidden = !choice.textContent.toLowerCase().includes(wanted);
  }
});

on("keydown", "[data-filters]", (input, event) => event.key === "Enter" && event.preventDefault());

// Times: the server writes UTC, and the reader gets their own zone.

const UNITS = [["day", 86_400], ["hour", 3_600], ["minute", 60]];
const relative = new Intl.RelativeTimeFormat("en");
const day = new Intl.DateTimeFormat("en", { dateStyle: "medium" });
const moment = new Intl.DateTimeFormat("en", { dateStyle: "medium", timeStyle: "medium" });

function inWords(date) {
  const seconds = (date - Date.now()) / 1000;
  const [unit, size] = UNITS.find(([, length]) => Math.abs(seconds) >= length) ?? [];
  if (!unit) return seconds > 1 ? "in under a minute" : "just now";
  return Math.abs(seconds) > 30 * 86_400 ? day.format(date) : relative.format(Math.round(seconds / size), unit);
}

function showTimes() {
  for (const time of document.querySelectorAll("time[datetime]")) {
    const date = new Date(time.dateTime);
    time.title = moment.format(date);
    time.textContent = "exact" in time.dataset ? time.title : inWords(date);
  }
}

showTimes();
setInterval(showTimes, 30_000);
document.addEventListener("htmx:afterSwap", showTimes);
