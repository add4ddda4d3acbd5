import assert from "node:assert/strict";
import { test } from "node:test";
import {
  createBoundProtocolAppClientFromBaseUrl,
  createProtocolClientFromBaseUrl,
  PermissionError,
  verifyWebhook,
} from "@gatehouse/client";
import { collect, liftLimit, operator, present, serve, until, url, user } from "./support.mjs";

const platform = createProtocolClientFromBaseUrl(`${url}/`);

async function register() {
  const appId = `ts.${crypto.randomUUID()}`;
  const { capabilities } = await platform.getManifest();
  const { credentials } = await platform.registerApp({
    registration: { appId, name: "Protocol tests", capabilities },
    manifest: { appId, manifestId: appId, name: "Protocol tests", version: "1" },
  });
  await liftLimit(appId);
  const session = { appId, appToken: credentials.appToken };
  return { session, appId, app: createBoundProtocolAppClientFromBaseUrl(url, session) };
}

test("an app rotates its key, sees the old one refused in its usage, and revokes itself", async () => {
  const { session, app, appId } = await register();
  assert.equal((await app.getAppUsageSummary()).tokenAudit.lastRotatedAt, null);

  const { credentials } = await app.rotateAppToken();
  assert.match(credentials.appToken, /^osc_[0-9a-f]{64}$/);
  await assert.rejects(createBoundProtocolAppClientFromBaseUrl(url, session).listGrants(), PermissionError);
  const failure = await until(async () => (await app.getAppUsageSummary()).authFailures.recent[0]);
  assert.equal(failure.failureType, "invalid_token");
  assert.match((await app.getAppUsageSummary()).tokenAudit.lastRotatedAt ?? "", /^\d{4}-.*Z$/);

  assert.equal((await app.revokeAppToken({ reason: "Done here" })).revoked, true);
  await assert.rejects(app.listGrants(), PermissionError);
  assert.ok((await operator.getAuditLog(appId)).entries.some(({ reason }) => reason === "Done here"));
});

test("only the user's consent lets an action through, until the grant is given up", async () => {
  const { app } = await register();
  const { id, client } = user("FIRST");
  const act = () => app.createChat({ actorUserId: id });
  await assert.rejects(act(), { code: "missing_delegated_grant" });

  const request = await app.createConsentRequest({ scope: "actions.invoke", subjectType: "user", subjectId: id });
  assert.equal(request.metadata.consentUrl, `${url}/consent/${request.requestId}`);
  await assert.rejects(app.approveConsentRequest(request.requestId), { code: "consent_required" });
  await client.approveConsentRequest(request.requestId);
  assert.equal((await app.listConsentRequests())[0]?.status, "approved");
  await assert.rejects(act(), { status: 501, code: "action_not_configured" });

  const [grant] = await app.listGrants();
  assert.equal((await app.revokeGrant(present(grant).grantId)).status, "revoked");
  await assert.rejects(act(), { code: "missing_delegated_grant" });
});

test("a dead letter is replayed and verified, and its event is read again from a saved cursor", async (t) => {
  const { app, appId } = await register();
  const receiver = await serve(t, (response, count) => response.writeHead(count === 1 ? 500 : 200).end());
  const webhook = await app.createWebhook({
    targetUrl: receiver.url,
    events: ["circle.left"],
    retryPolicy: { maxAttempts: 1 },
  });
  await operator.publishEvent({ type: "circle.left", audience: `app:${appId}`, data: { circle: "読書会" } });

  const dead = await until(async () =>
    (await app.listWebhookDeliveries(webhook.subscriptionId)).find(({ status }) => status === "dead_lettered"),
  );
  assert.equal((await app.listWebhookDeliveryAttempts(dead.deliveryId))[0]?.responseStatusCode, 500);
  assert.equal((await app.inspectDeliveryQueue()).replayableCount, 1);
  await app.replayWebhookDelivery(dead.deliveryId);
  /** @type {import("@gatehouse/client").ProtocolDelivery} */
  const delivery = await verifyWebhook({
    ...(await until(() => receiver.requests[1])),
    secret: webhook.metadata.signingSecret,
  });
  assert.deepEqual(delivery.payload.payload, { circle: "読書会" });

  const { cursor } = delivery.payload.metadata;
  await app.saveReplayCursor(cursor);
  /** @param {string} [after] */
  const cursorsAfter = async (after) => (await collect(app.iterateEvents(after))).map((event) => event.metadata.cursor);
  assert.ok((await cursorsAfter()).includes(cursor));
  assert.ok(!(await cursorsAfter((await app.getReplayCursor()).cursor)).includes(cursor));
});
