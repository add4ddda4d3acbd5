import assert from "node:assert/strict";
import { test } from "node:test";
import { createClient } from "@gatehouse/client";
import { collect, newApp, operator, url, user } from "./support.mjs";

/** Lets the first request through, and then fails as if the connection had broken. */
function losingFirstAnswer() {
  let lost = false;
  /** @type {typeof fetch} */
  return async (/** @type {Parameters<typeof fetch>} */ ...request) => {
    const response = await fetch(...request);
    if (lost) {
      return response;
    }
    lost = true;
    await response.blob();
    throw new TypeError("fetch failed");
  };
}

test("a write whose answer is lost is repeated, and made once", async () => {
  const { apiKey, client } = await newApp();
  const flaky = createClient(url, { apiKey, fetch: losingFirstAnswer() });

  const { webhook } = await flaky.createWebhook({ url: "http://127.0.0.1:1/hook", events: ["member.joined"] });

  assert.deepEqual(
    (await collect(client.listWebhooks())).map(({ id }) => id),
    [webhook.id],
  );
});

test("a rotation whose answer is lost still ends with the new key", async () => {
  const { appId, apiKey } = await newApp();
  const flaky = createClient(url, { apiKey, fetch: losingFirstAnswer() });

  await flaky.rotateKey(appId);

  assert.equal((await flaky.verifyKey()).app.appId, appId);
  assert.equal((await collect(operator.listKeys(appId))).length, 2);
});

test("a key of your own makes a later call a repeat", async () => {
  const { appId } = await newApp();
  const options = { idempotencyKey: crypto.randomUUID() };

  const first = await operator.createKey(appId, { name: "Once" }, options);

  assert.deepEqual(await operator.createKey(appId, { name: "Once" }, options), first);
  await assert.rejects(operator.createKey(appId, { name: "Other" }, options), { code: "idempotency_key_reused" });
  await assert.rejects(operator.getApp(appId, options), /Only a write/);
});

test("an owner changes the app's rights, and a teammate joins and leaves", async () => {
  const [owner, teammate] = [user("FIRST"), user("SECOND")];
  const domain = `ts-${crypto.randomUUID()}.example.com`;
  const { appId } = (await owner.client.registerApp({ name: "Team", domain, scopes: [] })).app;

  const { app } = await owner.client.updateApp(appId, { scopes: ["protocol.read", "events.publish"] });
  assert.deepEqual([app.scopes, app.requestedScopes], [["protocol.read"], ["events.publish"]]);

  await owner.client.inviteAppMember(appId, { user: teammate.did, role: "developer" });
  assert.ok((await collect(teammate.client.listMyInvitations())).some((invitation) => invitation.appId === appId));
  await teammate.client.acceptAppInvitation(appId);
  await assert.rejects(teammate.client.revokeApp(appId), { code: "owner_required" });
  await teammate.client.removeAppMember(appId, "me");
  assert.equal((await owner.client.listAppMembers(appId)).members.length, 1);
});
