import { api, attempt, avatar, button, element, empty, paged, toast } from "./page.js";

const SOCIAL = "/api/v1/social";
const SWITCHES = { showProfile: "Profile", showActivity: "Activity", showKarma: "Karma", showFollowers: "Followers" };
const RECENT = 8;

const byId = (id) => document.getElementById(id);
const nameOf = (person) => person.displayName ?? person.handle;
const moment = new Intl.DateTimeFormat("en", { dateStyle: "medium", timeStyle: "short" });

/** The names, by id, of the apps that the user has let in. */
const apps = new Map();

async function loadApps() {
  let cursor = "";
  do {
    const page = await api("GET", `/users/me/grants?limit=100&cursor=${cursor}`);
    for (const app of page.apps) apps.set(app.appId, app.name);
    cursor = page.cursor;
  } while (cursor);
}

function origin({ appId, createdAt }) {
  const time = element("time", { dateTime: createdAt }, moment.format(new Date(createdAt)));
  return element("p", "muted small", appId && element("bdi", "", apps.get(appId) ?? appId), appId && " · ", time);
}

function figure(name, value, ...more) {
  return element("div", "card", element("dt", "", name), element("dd", "", value.toLocaleString("en")), ...more);
}

async function showProfile() {
  const { profile } = await api("GET", `${SOCIAL}/profiles/me`);
  // A picture on another server would tell it who is looking.
  const picture = profile.avatar?.startsWith("/")
    ? element("img", { className: "avatar large portrait", src: profile.avatar, alt: "" })
    : avatar(nameOf(profile), "large");
  byId("identity").replaceChildren(picture, element("div", "",
    element("h1", "", element("bdi", "", nameOf(profile))),
    element("div", "row", element("span", "muted", `@${profile.handle}`), ...profile.badges.map((badge) => element("span", "badge ok", badge)))));
  Object.assign(byId("bio"), { textContent: profile.bio ?? "", hidden: !profile.bio });
  byId("figures").replaceChildren(
    figure("Karma", profile.karma), figure("Badges", profile.badges.length),
    figure("Followers", profile.followerCount), figure("Following", profile.followingCount));
  for (const field of ["displayName", "bio"]) document.querySelector(`[name=${field}]`).defaultValue = profile[field] ?? "";
}

async function showActivity() {
  const [{ posts }, { activities }] = await Promise.all(
    ["posts", "activity"].map((list) => api("GET", `${SOCIAL}/profiles/me/${list}?limit=${RECENT}`)));
  const rows = [...posts, ...activities]
    .sort((one, other) => (one.id < other.id ? 1 : -1))
    .slice(0, RECENT)
    .map((entry) => element("li", "",
      element("p", { className: "prose", dir: "auto" }, entry.text ?? entry.description ?? entry.type ?? `Posted ${entry.media.type}`),
      origin(entry)));
  byId("activity").replaceChildren(
    rows.length > 0 ? element("ul", "list", ...rows) : empty("Nothing yet", "What you post or do in any app shows here."));
}

function notificationRow(notification) {
  const actor = element("strong", "", element("bdi", "", nameOf(notification.actor)));
  const words = {
    follow: [actor, " followed you"],
    reply: [actor, " replied to your post"],
    badge: ["You earned the badge ", element("strong", "", notification.detail)],
    activity: [actor, `: ${notification.detail}`],
  }[notification.type];
  return element("li", "spread",
    element("div", "", element("p", "", ...words), origin(notification)),
    !notification.read && element("span", "badge info", "New"));
}

async function showNotifications() {
  const list = await paged(`${SOCIAL}/notifications?limit=${RECENT}`, "notifications", notificationRow);
  const markRead = button("Mark all read", "", () => api("POST", `${SOCIAL}/notifications/ack`).then(showNotifications));
  byId("notifications").replaceChildren(
    element("header", "spread", element("h2", "", "Notifications"), list[0]?.querySelector(".badge") && markRead),
    ...(list.length > 0 ? list : [empty("No notifications", "New followers, replies and badges show here.")]));
}

async function changePrivacy(method, path, switches) {
  const focused = document.activeElement.id;
  try {
    await api(method, path, switches);
    toast("Privacy saved.");
  } finally {
    // Also after a refusal, so that no box shows what is not so.
    await showPrivacy();
    byId(focused)?.focus();
  }
}

function privacyRow(name, path, switches, differs) {
  const boxes = Object.entries(SWITCHES).map(([field, label]) => {
    const box = element("input", { type: "checkbox", id: `${path}/${field}`, checked: switches[field], ariaLabel: `${label} in ${name}` });
    box.addEventListener("change", () => attempt(() => changePrivacy("PUT", path, { [field]: box.checked })));
    return element("td", "", element("label", "check", box, element("span", "", label)));
  });
  return element("tr", "", element("td", "", element("strong", "", element("bdi", "", name))), ...boxes,
    element("td", "number", differs && button("Use default", "", () => changePrivacy("DELETE", path))));
}

async function showPrivacy() {
  const { privacy } = await api("GET", `${SOCIAL}/privacy`);
  const own = new Map(Object.entries(privacy.apps));
  byId("privacy").replaceChildren(
    privacyRow("Default", `${SOCIAL}/privacy`, privacy.default, false),
    ...[...new Set([...apps.keys(), ...own.keys()])].map((id) =>
      privacyRow(apps.get(id) ?? id, `${SOCIAL}/privacy/${id}`, { ...privacy.default, ...own.get(id) }, own.has(id))));
}

const showAll = () => showProfile().then(() => Promise.all([showActivity(), showNotifications(), showPrivacy()]));

/** A refusal is shown inside the dialog, which would cover a toast. */
function wireDialog(opener, dialog, submit) {
  const form = dialog.querySelector("form");
  const refusal = dialog.querySelector(".alert");
  opener.addEventListener("click", () => {
    form.reset();
    refusal.replaceChildren();
    dialog.showModal();
  });
  dialog.querySelector("[data-closes]").addEventListener("click", () => dialog.close());
  form.addEventListener("submit", (event) => {
    event.preventDefault();
    submit(Object.fromEntries(new FormData(form))).then(() => dialog.close(), (failure) => refusal.replaceChildren(failure.message));
  });
}

wireDialog(byId("edit"), byId("editor"), (fields) => api("PUT", `${SOCIAL}/profiles/me`, fields).then(showProfile));
// Showing the hub again would make a new, empty profile.
wireDialog(byId("delete"), byId("deletion"), async () => {
  await api("DELETE", `${SOCIAL}/profiles/me`);
  document.querySelector("main").replaceChildren(element("section", "card", empty("Your profile is deleted", "Nothing of it is kept.")));
});

byId("import").addEventListener("click", () => byId("file").click());
byId("file").addEventListener("change", ({ target }) => attempt(async () => {
  const [file] = target.files;
  target.value = "";
  const { imported } = await api("POST", `${SOCIAL}/import`, file);
  await showAll();
  toast(`Imported. Posts: ${imported.posts}. Follows: ${imported.follows}. Images: ${imported.media}.`);
}, byId("import")));

attempt(() => loadApps().then(showAll));
