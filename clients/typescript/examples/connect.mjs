// A web app with a "Connect" link, which then changes the user's profile.
// Register http://127.0.0.1/callback as a redirect URI, and set GATEHOUSE_URL, APP_ID and APP_KEY.
import { randomUUID } from "node:crypto";
import { createServer } from "node:http";
import { AuthenticationError, createClient, createOAuthClient, GatehouseError } from "@gatehouse/client";

const { GATEHOUSE_URL = "http://127.0.0.1:3000", APP_ID = "", APP_KEY, PORT = "8080" } = process.env;
const home = `http://127.0.0.1:${PORT}`;
const oauth = createOAuthClient(GATEHOUSE_URL, { appId: APP_ID, apiKey: APP_KEY, redirectUri: `${home}/callback` });

/** @typedef {import("@gatehouse/client").PendingConnection} Pending */
/** @typedef {Partial<import("@gatehouse/client").Connection> & { pending?: Pending, notice?: string }} Session */
/** @type {Map<string, Session>} A real app keeps these in its database, with the refresh tokens encrypted. */
const sessions = new Map();

/** @type {Record<string, (session: Session, url: string) => Promise<string | void>>} Each may say where to go next. */
const actions = {
  async "GET /connect"(session) {
    const { url, pending } = await oauth.begin({ scope: "openid profile offline_access profile.write" });
    session.pending = pending;
    return url;
  },
  async "GET /callback"(session, url) {
    Object.assign(session, await oauth.finish(url, session.pending), { pending: undefined, notice: "" });
  },
  async "POST /bio"(session) {
    const save = () =>
      createClient(GATEHOUSE_URL, { accessToken: session.tokens?.access_token ?? "none" }).updateProfile({
        bio: "Takes notes.",
      });
    await save().catch(async (error) => {
      const refreshToken = session.tokens?.refresh_token;
      if (!(error instanceof AuthenticationError) || !refreshToken) throw error;
      // The access token has expired. If the user has withdrawn, this fails too.
      session.tokens = await oauth.refresh(refreshToken);
      await save();
    });
    session.notice = "Saved.";
  },
};

/** @param {Session} session */
function page({ user, notice = "" }) {
  const text = `${user ? `Connected as ${user.handle ?? user.did}.` : ""} ${notice}`;
  return `<!doctype html><title>Example</title>
    <p>${text.replace(/[<&]/g, (sign) => `&#${sign.charCodeAt(0)};`)}</p>
    <p><a href="/connect">Connect</a></p>
    ${user ? '<form method="post" action="/bio"><button>Set my bio</button></form>' : ""}`;
}

createServer(async ({ method, url = "/", headers }, response) => {
  const known = headers.cookie?.match(/example-session=([\w-]+)/)?.[1] ?? "";
  const id = sessions.has(known) ? known : randomUUID();
  const session = sessions.get(id) ?? {};
  sessions.set(id, session);
  response.setHeader("set-cookie", `example-session=${id}; HttpOnly; SameSite=Lax; Path=/`);

  const action = actions[`${method} ${url.split("?")[0]}`];
  if (!action) {
    response.writeHead(200, { "content-type": "text/html; charset=utf-8" }).end(page(session));
    return;
  }
  const next = await action(session, url).catch((error) => {
    if (!(error instanceof GatehouseError)) throw error;
    session.notice = error.message;
  });
  response.writeHead(303, { location: next ?? "/" }).end();
}).listen(Number(PORT), "127.0.0.1", () => console.log(`Open ${home}`));
