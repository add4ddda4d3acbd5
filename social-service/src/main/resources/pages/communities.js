import { api, attempt, avatar, button, element, empty, paged, toast } from "./page.js";

const COMMUNITIES = "/api/v1/communities";

const TYPES = { open: "Open", "admin-approved": "By approval", private: "Private" };
const pathOf = (community) => `${COMMUNITIES}/${encodeURIComponent(community.did)}`;

function standing({ membership, type, invited }) {
  if (membership?.status === "active") return element("span", "badge ok", membership.role);
  if (membership) return element("span", "badge warn", "Awaiting approval");
  return element("span", "badge", invited ? "Invited" : TYPES[type]);
}

function action(community, row) {
  const act = (step) => async () => {
    await api("POST", `${pathOf(community)}/members/${step}`);
    if (step === "leave" && community.type === "private") row.remove();
    else row.replaceWith(communityRow((await api("GET", pathOf(community))).community));
  };
  if (community.invited) return element("div", "row", button("Accept", "primary", act("join")), button("Decline", "", act("leave")));
  if (community.membership) {
    return button(community.membership.status === "active" ? "Leave" : "Withdraw request", "", act("leave"));
  }
  return button(community.type === "open" ? "Join" : "Ask to join", "primary", act("join"));
}

function requestRow(community, member) {
  const reason = element("input", { placeholder: "Reason, for admins only", ariaLabel: "Reason", maxLength: 512 });
  const decide = (verdict, outcome) => async () => {
    await api("POST", `${pathOf(community)}/members/${verdict}`, { memberDid: member.did, reason: reason.value });
    row.replaceChildren(element("span", "muted", `@${member.handle} was ${outcome}.`));
    toast(`Request ${outcome}.`);
  };
  const row = element("li", "spread",
    element("div", "media", avatar(member.handle), element("strong", { title: member.did }, `@${member.handle}`)),
    element("div", "row", reason,
      button("Approve", "primary", decide("approve", "approved")),
      button("Reject", "danger", decide("reject", "rejected"))));
  return row;
}

/** The community's bans or invitations, with a field to add to them. */
function userList(community, field, { title, add, remove }) {
  const path = `${pathOf(community)}/${field}`;
  const entries = element("div", "");
  const entry = ({ memberDid }) => element("li", "spread", element("code", "", memberDid),
    button(remove, "", () => api("DELETE", `${path}/${encodeURIComponent(memberDid)}`).then(load)));
  const load = async () => entries.replaceChildren(...(await paged(path, field, entry)));
  const name = element("input", { placeholder: "Handle or DID", ariaLabel: `${add} by handle or DID` });
  const submit = button(add, "", async () => {
    await api("POST", path, { memberDid: name.value });
    name.value = "";
    await load();
  });
  const box = element("details", "manage", element("summary", "", title), element("div", "row", name, submit), entries);
  box.addEventListener("toggle", () => box.open && attempt(load));
  return box;
}

function settings(community, row) {
  const field = (label, control) => element("label", "field", element("span", "", label), control);
  const picker = () => element("input", { type: "file", accept: "image/png,image/jpeg" });
  const guidelines = element("textarea", { rows: 4, dir: "auto", value: community.guidelines ?? "" });
  const [portrait, banner] = [picker(), picker()];
  const upload = async ({ files: [file] }) => file && (await api("POST", `${COMMUNITIES}/blobs/${encodeURIComponent(community.did)}`, file)).blob;
  const save = button("Save", "primary", async () => {
    // Untouched guidelines are not sent, since we show only so much of another client's.
    const text = guidelines.value === (community.guidelines ?? "") ? undefined : guidelines.value;
    const saved = await api("PUT", pathOf(community), { guidelines: text, avatar: await upload(portrait), banner: await upload(banner) });
    row.replaceWith(communityRow(saved.community));
    toast("Saved.");
  });
  return element("details", "manage", element("summary", "", "Settings"),
    element("div", "stack tight", field("Guidelines", guidelines), field("Avatar", portrait), field("Banner", banner), element("div", "row", save)));
}

function deletion(community, row) {
  const confirm = button("Delete community", "danger", async () => {
    await api("DELETE", pathOf(community));
    row.remove();
    toast("The community is deleted.");
  });
  return element("details", "manage", element("summary", "", "Delete"),
    element("p", "muted", "Its roles, bans and invitations go, and no app can reach it here. Its account and public records stay."),
    element("div", "row", confirm));
}

async function showManagement(community, row) {
  const { permissions } = await api("GET", `${pathOf(community)}/permissions`);
  const may = (permission) => permissions.includes("*") || permissions.includes(permission);
  if (may("manageMembers")) {
    const requests = await paged(`${pathOf(community)}/members/pending`, "members", (member) => requestRow(community, member));
    if (requests.length > 0) row.append(element("section", "card requests", element("h3", "", "Requests to join"), ...requests));
    row.append(userList(community, "invitations", { title: "Invitations", add: "Invite", remove: "Withdraw" }));
  }
  if (may("banUsers")) row.append(userList(community, "bans", { title: "Bans", add: "Ban", remove: "Lift ban" }));
  if (may("manageRoles")) row.append(settings(community, row));
  if (permissions.includes("*")) row.append(deletion(community, row));
}

function picture({ avatarUrl, displayName }) {
  return avatarUrl ? element("img", { className: "avatar portrait", src: avatarUrl, alt: "" }) : avatar(displayName);
}

function communityRow(community) {
  const row = element("li", "stack tight", community.bannerUrl && element("img", { className: "cover", src: community.bannerUrl, alt: "" }));
  row.append(element("div", "spread",
    element("div", "media", picture(community),
      element("div", "",
        element("div", "row", element("h2", "", element("bdi", "", community.displayName)), standing(community)),
        element("p", "muted small", `@${community.handle}`))),
    action(community, row)));
  if (community.description) row.append(element("p", { className: "prose", dir: "auto" }, community.description));
  if (community.type === "private") {
    row.append(element("p", "muted small", "It is unlisted here, but its members and records are public on the AT Protocol network."));
  }
  if (community.guidelines) {
    row.append(element("details", "", element("summary", "", "Guidelines"), element("p", { dir: "auto", className: "prose" }, community.guidelines)));
  }
  if (community.membership?.status === "active") attempt(() => showManagement(community, row));
  return row;
}

const query = new URLSearchParams(location.search).get("query") ?? "";
document.querySelector("[name=query]").value = query;

attempt(async () => {
  const found = await paged(`${COMMUNITIES}?query=${encodeURIComponent(query)}`, "communities", communityRow);
  const none = query
    ? empty("No community matches", "Try fewer or other words.")
    : empty("No communities yet", "An operator makes the first with gatehouse init.");
  document.querySelector("#communities").replaceChildren(...(found.length > 0 ? found : [none]));
});

/** What a search does not find. A section stays hidden while it is empty. */
async function showOwn(id, path, field, render) {
  const rows = await paged(path, field, render);
  const section = document.getElementById(id);
  section.append(...rows);
  section.hidden = rows.length === 0;
}

if (!query) {
  attempt(() => showOwn("invitations", "/users/me/memberships/invitations", "communities", (community) => communityRow({ ...community, invited: true })));
  attempt(() => showOwn("own", "/users/me/memberships", "memberships", ({ community }) => communityRow(community)));
}
