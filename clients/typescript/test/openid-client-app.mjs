// A partner's app on the stock openid-client, for the system tests to drive from a browser.
// It is told only the issuer, its id and its key. Its calls go to each of the replicas in turn.
import { createServer } from "node:http";
import * as client from "openid-client";

const { GATEHOUSE_URL = "", REPLICAS = "", APP_ID = "", APP_KEY, PORT } = process.env;
const home = `http://127.0.0.1:${PORT}`;
const replicas = REPLICAS.split(" ");
let calls = 0;

const config = await client.discovery(new URL(GATEHOUSE_URL), APP_ID, APP_KEY, undefined, {
  execute: [client.allowInsecureRequests, client.enableNonRepudiationChecks],
  [client.customFetch]: (url, options) =>
    fetch(url.replace(GATEHOUSE_URL, replicas[calls++ % replicas.length] ?? ""), /** @type {RequestInit} */ (options)),
});

const checks = {
  pkceCodeVerifier: client.randomPKCECodeVerifier(),
  expectedState: client.randomState(),
  expectedNonce: client.randomNonce(),
  maxAge: 600,
};
const authorizationUrl = client.buildAuthorizationUrl(config, {
  redirect_uri: `${home}/callback`,
  scope: "openid profile email offline_access post.write",
  code_challenge: await client.calculatePKCECodeChallenge(checks.pkceCodeVerifier),
  code_challenge_method: "S256",
  state: checks.expectedState,
  nonce: checks.expectedNonce,
  max_age: String(checks.maxAge),
});

/** @type {client.TokenEndpointResponse & client.TokenEndpointResponseHelpers} */
let tokens;

/** @type {Record<string, (url: URL) => Promise<string>>} */
const pages = {
  async "/callback"(url) {
    tokens = await client.authorizationCodeGrant(config, url, checks);
    const user = await client.fetchUserInfo(config, tokens.access_token, tokens.claims()?.sub ?? "");
    return `Connected ${user.preferred_username} ${user.did} for ${tokens.scope}`;
  },
  async "/write"() {
    const posts = new URL("/api/v1/social/posts", GATEHOUSE_URL);
    const json = new Headers({ "content-type": "application/json" });
    const answer = await client.fetchProtectedResource(
      config,
      tokens.access_token,
      posts,
      "POST",
      '{"text":"Hi"}',
      json,
    );
    return `Wrote ${answer.status}`;
  },
  async "/refresh"() {
    tokens = await client.refreshTokenGrant(config, tokens.refresh_token ?? "");
    return `Refreshed ${tokens.claims()?.did}`;
  },
};

createServer(async (request, response) => {
  const url = new URL(request.url ?? "/", home);
  const page = pages[url.pathname];
  if (url.pathname === "/connect") {
    response.writeHead(302, { location: authorizationUrl.href }).end();
    return;
  }
  const text = await page?.(url).catch(
    (error) => `Refused ${error.error ?? error.cause?.[0]?.parameters?.error ?? error}`,
  );
  response.writeHead(200, { "content-type": "text/plain" }).end(text ?? "Ready");
}).listen(Number(PORT), "127.0.0.1");
