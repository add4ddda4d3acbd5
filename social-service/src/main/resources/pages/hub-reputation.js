// The hub's expertise and karma history.
import { byId, origin, RECENT, SOCIAL } from "./hub-shared.js";
import { element, empty, paged } from "./page.js";

const signed = new Intl.NumberFormat("en", { signDisplay: "always" });

export function showExpertise(expertise) {
  const rows = Object.entries(expertise)
    .sort(([, one], [, other]) => other - one)
    .map(([topic, karma]) => element("li", "spread", element("bdi", "", topic), element("strong", "", karma.toLocaleString("en"))));
  byId("expertise").replaceChildren(
    rows.length > 0 ? element("ul", "list", ...rows) : empty("No topics", "Karma that apps give you for a topic adds up here."));
}

function historyRow(line) {
  return element("li", "spread",
    element("div", "", element("p", "row", element("bdi", "", line.reason), line.topic && element("bdi", "badge", line.topic)), origin(line)),
    element("strong", "", signed.format(line.delta)));
}

export async function showKarmaHistory() {
  const list = await paged(`${SOCIAL}/profiles/me/karma?limit=${RECENT}`, "history", historyRow);
  byId("history").replaceChildren(...(list.length > 0 ? list : [empty("No karma", "Each change shows here, with its app and its reason.")]));
}
