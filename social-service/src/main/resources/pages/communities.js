import { api, attempt, avatar, button, element, empty, paged, toast } from "./page.js";

const COMMUNITIES = "/api/v1/communities";

const pathOf = (community) => `${COMMUNITIES}/${encodeURIComponent(community.did)}`;

function standing({ membership, type }) {
  if (membership?.status === "active") return element("span", "badge ok", membership.role);
  if (membership) return element("span", "badge warn", "Awaiting approval");
  return element("span", "badge", type === "open" ? "Open" : "By approval");
}

function action(community, row) {
  const act = (step) => async () => {
    await api("POST", `${pathOf(community)}/members/${step}`);
    row.replaceWith(communityRow((await api("GET", pathOf(community))).community));
  };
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

async function showRequests(community, row) {
  const { permissions } = await api("GET", `${pathOf(community)}/permissions`);
  if (!permissions.includes("*") && !permissions.includes("manageMembers")) return;
  const requests = await paged(`${pathOf(community)}/members/pending`, "members", (member) => requestRow(community, member));
  if (requests.length > 0) row.append(element("section", "card requests", element("h3", "", "Requests to join"), ...requests));
}

function communityRow(community) {
  const row = element("li", "stack tight");
  row.append(element("div", "spread",
    element("div", "media", avatar(community.displayName),
      element("div", "",
        element("div", "row", element("h2", "", element("bdi", "", community.displayName)), standing(community)),
        element("p", "muted small", `@${community.handle}`))),
    action(community, row)));
  if (community.description) row.append(element("p", { className: "prose", dir: "auto" }, community.description));
  if (community.membership?.status === "active") attempt(() => showRequests(community, row));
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
