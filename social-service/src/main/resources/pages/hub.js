import { showBlocks, showMutes, showPrivacy } from "./hub-privacy.js";
import { showExpertise, showKarmaHistory } from "./hub-reputation.js";
import { byId, loadApps, origin, RECENT, SOCIAL, upvotes } from "./hub-shared.js";
import { api, attempt, avatar, button, element, empty, paged, toast } from "./page.js";

const nameOf = (person) => person.displayName ?? person.handle;

function figure(name, value, ...more) {
  return element("div", "card", element("dt", "", name), element("dd", "", value.toLocaleString("en")), ...more);
}

async function showProfile() {
  const { profile } = await api("GET", `${SOCIAL}/profiles/me`);
  const { reputation } = await api("GET", `${SOCIAL}/profiles/me/reputation`);
  showExpertise(reputation.expertise);
  // A picture on another server would tell it who is looking.
  const picture = profile.avatar?.startsWith("/")
    ? element("img", { className: "avatar large portrait", src: profile.avatar, alt: "" })
    : avatar(nameOf(profile), "large");
  byId("identity").replaceChildren(picture, element("div", "",
    element("h1", "", element("bdi", "", nameOf(profile))),
    element("div", "row", element("span", "muted", `@${profile.handle}`), ...profile.badges.map((badge) => element("span", "badge ok", badge)))));
  Object.assign(byId("bio"), { textContent: profile.bio ?? "", hidden: !profile.bio });
  byId("figures").replaceChildren(
    figure("Karma", profile.karma), figure("Trust, out of 100", reputation.trustScore),
    figure("Followers", profile.followerCount), figure("Following", profile.followingCount));
  for (const field of ["displayName", "bio"]) document.querySelector(`[name=${field}]`).defaultValue = profile[field] ?? "";
}

function postRow(post) {
  return element("li", "spread",
    element("div", "",
      element("p", { className: "prose", dir: "auto" }, post.text ?? `Posted ${post.media.type}`),
      element("div", "row", origin(post),
        post.anonymous && element("span", "badge", "Anonymous"),
        post.upvotes > 0 && element("span", "badge ok", upvotes(post.upvotes)))),
    button("Delete post", "", () => ask(byId("post-deletion"), () => api("DELETE", `${SOCIAL}/posts/${post.id}`).then(showActivity))));
}

function activityRow(activity) {
  return element("li", "", element("p", { className: "prose", dir: "auto" }, activity.description ?? activity.type), origin(activity));
}

async function showActivity() {
  const lists = await Promise.all([
    paged(`${SOCIAL}/profiles/me/posts?limit=${RECENT}`, "posts", postRow),
    paged(`${SOCIAL}/profiles/me/activity?limit=${RECENT}`, "activities", activityRow),
  ]);
  const nodes = lists.flat();
  byId("activity").replaceChildren(...(nodes.length > 0 ? nodes : [empty("Nothing yet", "What you post or do in any app shows here.")]));
}

function notificationRow(notification) {
  const actor = element("strong", "", element("bdi", "", nameOf(notification.actor)));
  const words = {
    follow: [actor, " followed you"],
    reply: [actor, " replied to your post"],
    badge: ["You earned the badge ", element("strong", "", notification.detail)],
    activity: [actor, `: ${notification.detail}`],
    upvote: [`Your post got ${upvotes(notification.upvotes ?? 1)}`],
    app: [element("bdi", "", notification.detail)],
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
    ...(list.length > 0 ? list : [empty("No notifications", "New followers, replies, upvotes and apps' messages show here.")]));
}

const showAll = () => showProfile().then(() =>
  Promise.all([showActivity(), showNotifications(), showKarmaHistory(), showPrivacy(), showBlocks(), showMutes()]));

/** A refusal is shown inside the dialog, which would cover a toast. */
function ask(dialog, submit) {
  const form = dialog.querySelector("form");
  const refusal = dialog.querySelector(".alert");
  form.reset();
  refusal.replaceChildren();
  dialog.querySelector("[data-closes]").onclick = () => dialog.close();
  form.onsubmit = (event) => {
    event.preventDefault();
    submit(Object.fromEntries(new FormData(form))).then(() => dialog.close(), (failure) => refusal.replaceChildren(failure.message));
  };
  dialog.showModal();
}

const wireDialog = (opener, dialog, submit) => opener.addEventListener("click", () => ask(dialog, submit));

wireDialog(byId("block"), byId("blocking"), ({ user }) => api("PUT", `${SOCIAL}/blocks/${encodeURIComponent(user.trim())}`).then(showAll));
wireDialog(byId("edit"), byId("editor"), (fields) => api("PUT", `${SOCIAL}/profiles/me`, fields).then(showProfile));
// Showing the hub again would make a new, empty profile.
wireDialog(byId("delete"), byId("deletion"), async () => {
  await api("DELETE", `${SOCIAL}/profiles/me`);
  document.querySelector("main").replaceChildren(element("section", "card", empty("Your profile is deleted", "Only your privacy switches, blocks and mutes are kept.")));
});

byId("import").addEventListener("click", () => byId("file").click());
byId("file").addEventListener("change", ({ target }) => attempt(async () => {
  const [file] = target.files;
  target.value = "";
  const { imported } = await api("POST", `${SOCIAL}/import`, file);
  await showAll();
  const skipped = imported.postsSkipped + imported.followsSkipped;
  toast(`Imported. Posts: ${imported.posts}. Follows: ${imported.follows}. Images: ${imported.media}.${skipped > 0 ? ` Left out: ${skipped}.` : ""}`);
}, byId("import")));

attempt(() => loadApps().then(showAll));
