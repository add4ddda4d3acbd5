import assert from "node:assert/strict";
import { test } from "node:test";
import { AuthenticationError, createClient, ValidationError } from "@gatehouse/client";
import { collect, newApp, operator, present, url } from "./support.mjs";

test("a client with no credential reports a key, and a rotation replaces it", async () => {
  const { client, appId, apiKey } = await newApp();
  const finder = createClient(url);

  const answer = await finder.reportLeak({ key: apiKey });

  assert.deepEqual(answer, await finder.reportLeak({ key: `osc_${"0".repeat(64)}` }));
  await assert.rejects(client.verifyKey(), AuthenticationError);
  await assert.rejects(finder.reportLeak({ key: "osc_half" }), ValidationError);
  const [reported] = await collect(operator.listKeys(appId, { reported: true }));
  const successor = await operator.rotateKey(appId, { keyId: present(reported).keyId });
  assert.equal((await createClient(url, { apiKey: successor.apiKey }).verifyKey()).valid, true);
});
