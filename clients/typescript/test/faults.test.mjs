// What a proxy or a wrong address does, and the platform itself will not.
import assert from "node:assert/strict";
import { test } from "node:test";
import { ConnectionError, createClient, UnavailableError } from "@gatehouse/client";
import { serve } from "./support.mjs";

test("a 503 is tried again for a read, and never for a write", async (t) => {
  const proxy = await serve(t, (response) => response.writeHead(503, { "retry-after": "0" }).end("<h1>Away</h1>"));
  const client = createClient(proxy.url, { maxRetries: 2 });

  await assert.rejects(client.verifyKey(), UnavailableError);
  assert.equal(proxy.requests.length, 1);
  await assert.rejects(client.getCatalog(), { status: 503, code: "unexpected_answer" });
  assert.equal(proxy.requests.length, 4);
});

test("a redirect does not take the key elsewhere", async (t) => {
  const elsewhere = await serve(t);
  const proxy = await serve(t, (response) => response.writeHead(307, { location: elsewhere.url }).end());

  await assert.rejects(createClient(proxy.url, { apiKey: "key" }).verifyKey(), { status: 307 });
  assert.deepEqual(elsewhere.requests, []);
});

test("a page, a hang-up and a body that never ends each name their cause", async (t) => {
  const page = await serve(t, (response) => response.end("<html>"));
  const hangUp = await serve(t, (response) => response.destroy());
  const endless = await serve(t, (response) => response.write("{"));

  await assert.rejects(createClient(page.url).getCatalog(), /not as Gatehouse does/);
  await assert.rejects(createClient(hangUp.url).getCatalog(), ConnectionError);
  await assert.rejects(createClient(endless.url, { timeoutMs: 100 }).getCatalog(), /within 100 ms/);
});

test("a wrong address, an unset key and an id that is a path are refused before any call", async (t) => {
  const server = await serve(t);

  assert.throws(() => createClient("api.example.com"), /must be a URL/);
  assert.throws(() => createClient(server.url, { apiKey: undefined }), /is empty/);
  await assert.rejects(createClient(server.url).revokeKey("app", ".."), /is not an id/);
  await assert.rejects(createClient(server.url).revokeKey("app", ""), /is not an id/);
  assert.deepEqual(server.requests, []);
});
