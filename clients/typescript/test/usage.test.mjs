import assert from "node:assert/strict";
import { test } from "node:test";
import { createClient } from "@gatehouse/client";
import { newApp, operator, present, until, url } from "./support.mjs";

test("requests are counted by hour and outcome, for one key", async () => {
  const { client, appId } = await newApp();
  const { key, apiKey } = await operator.createKey(appId, { name: "Reader", scopes: ["protocol.read"] });
  const reader = createClient(url, { apiKey });
  await client.getApp(appId);
  await reader.getApp(appId);
  await assert.rejects(reader.createWebhook({ url: "https://example.com/hook", events: ["*"] }), { status: 403 });

  const stats = await until(async () => {
    const found = await operator.getRequestStats(appId, { period: "week", keyId: key.keyId });
    return found.total.denied > 0 && found;
  });

  assert.deepEqual(stats.total, { succeeded: 1, denied: 1, rateLimited: 0, invalid: 0, failed: 0 });
  assert.equal(stats.hours.length, 168);
  assert.equal(present(stats.keys[0]).name, "Reader");
});
