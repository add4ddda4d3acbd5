import assert from "node:assert/strict";
import { test } from "node:test";
import { inspect } from "node:util";
import {
  AuthenticationError,
  ConflictError,
  createClient,
  NotFoundError,
  PermissionError,
  RateLimitError,
  ValidationError,
} from "@gatehouse/client";
import { collect, newApp, operator, until, url, user } from "./support.mjs";

test("each refusal has its own type, with the platform's code, fields and trace", async () => {
  const { client, appId } = await newApp();
  const { key, apiKey } = await operator.createKey(appId, { name: "narrow", scopes: ["protocol.read"] });
  const owner = user("FIRST").client;
  const twice = { name: "Twice", domain: `${crypto.randomUUID()}.example.com` };
  await owner.registerApp(twice);

  const invalid = await operator.registerApp({ name: " ", domain: "example.com" }).catch((error) => error);
  assert.ok(invalid instanceof ValidationError);
  assert.deepEqual(invalid.details, [{ field: "name", message: "must not be blank" }]);
  assert.match(invalid.traceId ?? "", /^[0-9a-f]{32}$/);
  await assert.rejects(client.getWebhook("a?b#c"), NotFoundError);
  await assert.rejects(owner.registerApp(twice), ConflictError);
  const narrow = createClient(url, { apiKey });
  await assert.rejects(narrow.listWebhooks(), { name: PermissionError.name, code: "missing_scopes" });
  await operator.revokeKey(appId, key.keyId);
  await assert.rejects(narrow.verifyKey(), AuthenticationError);
});

test("a list gives one page when awaited, and every row when iterated", async () => {
  const { appId } = await newApp();
  for (const name of ["a", "b", "c", "d"]) {
    await operator.createKey(appId, { name });
  }

  const page = await operator.listKeys(appId, { limit: 2 });
  const rest = await collect(operator.listKeys(appId, { limit: 1, cursor: page.cursor }));

  assert.deepEqual(
    page.keys.map((key) => key.name),
    ["d", "c"],
  );
  assert.deepEqual(
    rest.map((key) => key.primary || key.name),
    ["b", "a", true],
  );
});

test("iterating over the event log ends where the log does", async () => {
  const { client, appId } = await newApp();
  const ids = [1, 2, 3].map(() => crypto.randomUUID());
  for (const id of ids) {
    await operator.publishEvent({ id, type: "member.joined", audience: `app:${appId}`, data: {} });
  }

  await until(async () => {
    const seen = (await collect(client.listEvents({ limit: 50 }))).map((event) => event.id);
    assert.equal(new Set(seen).size, seen.length);
    return ids.every((id) => seen.includes(id));
  });
});

test("a batch has a result for each event", async () => {
  const { appId } = await newApp();
  const event = { type: "member.joined", audience: `app:${appId}`, data: {} };

  const { results } = await operator.publishEvents({ events: [event, { ...event, type: "no.such.type" }] });

  assert.deepEqual(
    results.map((result) => result.status),
    [202, 400],
  );
});

test("a 429 is waited out", async () => {
  const { appId, apiKey } = await newApp();
  await operator.setRateLimit(appId, { maxRequests: 1, windowMs: 1000 });
  let refusals = 0;
  const client = createClient(url, {
    apiKey,
    fetch: async (...request) => {
      const response = await fetch(...request);
      refusals += Number(response.status === 429);
      return response;
    },
  });

  await until(async () => {
    assert.equal((await client.verifyKey()).app.appId, appId);
    return refusals > 0;
  });
});

test("a wait that is too long is thrown, and one that has begun can be ended", async () => {
  const { client, appId, apiKey } = await newApp();
  await operator.setRateLimit(appId, { maxRequests: 1, windowMs: 3_600_000 });
  await client.verifyKey();

  const refusal = await client.verifyKey().catch((error) => error);
  assert.ok(refusal instanceof RateLimitError);
  assert.ok((refusal.retryAfterMs ?? 0) > 3_000_000);
  const patient = createClient(url, { apiKey, maxWaitMs: 3_600_000 });
  await assert.rejects(patient.verifyKey({ signal: AbortSignal.timeout(300) }), { name: "TimeoutError" });
});

test("a client goes on with its rotated key, even in a call that the rotation overtook", async () => {
  const { appId, apiKey } = await newApp();
  /** @type {Promise<unknown> | undefined} */
  let rotation;
  const client = createClient(url, {
    apiKey: ` ${apiKey}\n`,
    fetch: async (target, request) => {
      if (String(target).endsWith("/verify")) {
        rotation ??= client.rotateKey(appId);
        await rotation;
      }
      return fetch(target, request);
    },
  });

  assert.equal((await client.verifyKey()).valid, true);
  await assert.rejects(createClient(url, { apiKey }).verifyKey(), AuthenticationError);
});

test("a failed rotation leaves the key as it was, and no key shows in a log", async () => {
  const { client, appId, apiKey } = await newApp();

  await assert.rejects(client.rotateKey(appId, { graceSeconds: -1 }), ValidationError);

  assert.equal((await client.verifyKey()).valid, true);
  assert.ok(!inspect(client, { depth: null }).includes(apiKey));
});

test("a client goes on after ending a compromised key and the one before it", async () => {
  const { client, appId, apiKey } = await newApp();
  await client.rotateKey(appId, { graceSeconds: 600 });

  await client.rotateKey(appId, { compromised: true });

  assert.equal((await client.verifyKey()).valid, true);
  await assert.rejects(createClient(url, { apiKey }).verifyKey(), AuthenticationError);
});
