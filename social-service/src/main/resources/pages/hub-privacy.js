// The hub's switches, blocks and mutes.
import { appLabel, apps, byId, RECENT, SOCIAL } from "./hub-shared.js";
import { api, attempt, button, element, empty, paged, toast } from "./page.js";

const SWITCHES = {
  showProfile: "Profile", showActivity: "Activity", showFollowers: "Followers", showKarma: "Karma", showExpertise: "Expertise",
};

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

export async function showPrivacy() {
  const { privacy } = await api("GET", `${SOCIAL}/privacy`);
  const own = new Map(Object.entries(privacy.apps));
  byId("public").checked = privacy.default.public;
  byId("privacy").replaceChildren(
    privacyRow("Default", `${SOCIAL}/privacy`, privacy.default, false),
    ...[...new Set([...apps.keys(), ...own.keys()])].map((id) =>
      privacyRow(apps.get(id) ?? id, `${SOCIAL}/privacy/${id}`, { ...privacy.default, ...own.get(id) }, own.has(id))));
}

export async function showBlocks() {
  const list = await paged(`${SOCIAL}/blocks?limit=${RECENT}`, "blocks", (block) => element("li", "spread",
    element("bdi", "", `@${block.handle}`),
    button("Unblock", "", () => api("DELETE", `${SOCIAL}/blocks/${block.userId}`).then(showBlocks))));
  byId("blocks").replaceChildren(...(list.length > 0 ? list : [empty("Nobody is blocked", "A block hides each of you from the other, in every app.")]));
}

export async function showMutes() {
  const { mutes } = await api("GET", `${SOCIAL}/mutes`);
  const muted = new Map(mutes.map((mute) => [mute.appId, mute]));
  const rows = [...new Set([...apps.keys(), ...muted.keys()])].map((appId) => element("li", { className: "spread", id: `mute/${appId}` },
    appLabel(muted.get(appId) ?? { appId }),
    button(muted.has(appId) ? "Unmute" : "Mute", "", () => api(muted.has(appId) ? "DELETE" : "PUT", `${SOCIAL}/mutes/${appId}`).then(showMutes))));
  byId("mutes").replaceChildren(rows.length > 0 ? element("ul", "list", ...rows) : empty("No apps", "Apps that you let in can send you messages."));
}

byId("public").addEventListener("change", ({ target }) => attempt(() => changePrivacy("PUT", `${SOCIAL}/privacy`, { public: target.checked })));
