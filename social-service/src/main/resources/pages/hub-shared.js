// What the parts of the hub share.
import { api, element } from "./page.js";

export const SOCIAL = "/api/v1/social";
export const RECENT = 8;
export const byId = (id) => document.getElementById(id);

const moment = new Intl.DateTimeFormat("en", { dateStyle: "medium", timeStyle: "short" });

/** The names, by id, of the apps that the user has let in. */
export const apps = new Map();

export async function loadApps() {
  let cursor = "";
  do {
    const page = await api("GET", `/users/me/grants?limit=100&cursor=${cursor}`);
    for (const app of page.apps) apps.set(app.appId, app.name);
    cursor = page.cursor;
  } while (cursor);
}

export const appLabel = ({ appId, appName }) => element("bdi", "", apps.get(appId) ?? appName ?? appId);

export function origin(item) {
  const time = element("time", { dateTime: item.createdAt }, moment.format(new Date(item.createdAt)));
  return element("p", "muted small", item.appId && appLabel(item), item.appId && " · ", time);
}

export const upvotes = (count) => `${count.toLocaleString("en")} ${count === 1 ? "upvote" : "upvotes"}`;
