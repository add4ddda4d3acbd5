// TypeScriptClientTest, in system-tests, runs these tests with the stack's addresses and a signed-in user.
import { once } from "node:events";
import { createServer } from "node:http";
import { buffer } from "node:stream/consumers";
import { setTimeout } from "node:timers/promises";
import { createClient } from "@gatehouse/client";

export const url = variable("GATEHOUSE_URL");
export const operator = createClient(url, { operatorKey: variable("GATEHOUSE_OPERATOR_KEY") });

/** @param {string} name */
export function variable(name) {
  return present(process.env[name], name);
}

/**
 * @template T
 * @param {T | null | undefined} value
 * @returns {T}
 */
export function present(value, what = "A value") {
  if (value == null) {
    throw new Error(`${what} is missing.`);
  }
  return value;
}

/** @param {"FIRST" | "SECOND"} which */
export function user(which) {
  /** @type {{id: string, did: string, cookies: Record<string, string>}} */
  const { id, did, cookies } = JSON.parse(variable(`${which}_USER`));
  const cookie = Object.entries(cookies)
    .map((pair) => pair.join("="))
    .join("; ");
  return {
    id,
    did,
    client: createClient(url, { headers: { cookie, "x-csrf-token": present(cookies["csrf-token"]) } }),
  };
}

/** @param {string} appId */
export async function liftLimit(appId) {
  await operator.setRateLimit(appId, { maxRequests: 100_000, windowMs: 60_000 });
}

export async function newApp() {
  const { app, apiKey } = await operator.registerApp({
    name: "Tests",
    domain: `ts-${crypto.randomUUID()}.example.com`,
  });
  await liftLimit(app.appId);
  return { appId: app.appId, apiKey, client: createClient(url, { apiKey }) };
}

/**
 * A new app, acting for a user who has granted it all its capabilities.
 * @param {ReturnType<typeof user>} person
 */
export async function appActingFor(person) {
  const { client, appId } = await newApp();
  const { consentRequest } = await client.createConsentRequest(appId, {
    scope: "resources.write",
    subjectType: "user",
    subjectId: person.id,
  });
  await person.client.approveConsentRequest(consentRequest.requestId);
  return { appId, client: client.actingFor(person.did) };
}

/**
 * @template T
 * @param {() => Promise<T | undefined | false> | T | undefined | false} probe
 * @returns {Promise<T>}
 */
export async function until(probe) {
  for (const deadline = Date.now() + 60_000; Date.now() < deadline; await setTimeout(50)) {
    const found = await probe();
    if (found) {
      return found;
    }
  }
  throw new Error(`This never came true: ${probe}`);
}

/**
 * @template T
 * @param {AsyncIterable<T>} rows
 */
export async function collect(rows) {
  const all = [];
  for await (const row of rows) {
    all.push(row);
  }
  return all;
}

/**
 * A server on loopback that records its requests until the test ends.
 * @param {import("node:test").TestContext} test
 * @param {(response: import("node:http").ServerResponse, count: number) => void} answer
 */
export async function serve(test, answer = (response) => response.end()) {
  /** @type {{headers: import("node:http").IncomingHttpHeaders, body: Buffer}[]} */
  const requests = [];
  const server = createServer(async (request, response) => {
    requests.push({ headers: request.headers, body: await buffer(request) });
    answer(response, requests.length);
  });
  await once(server.listen(0, "127.0.0.1"), "listening");
  test.after(() => server.close().closeAllConnections());
  const { port } = /** @type {import("node:net").AddressInfo} */ (server.address());
  return { url: `http://127.0.0.1:${port}`, requests };
}
