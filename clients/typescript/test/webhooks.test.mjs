import assert from "node:assert/strict";
import { test } from "node:test";
import { verifyWebhook, WebhookVerificationError } from "@gatehouse/client";
import { newApp, present, serve } from "./support.mjs";

test("verifying a real delivery", async (t) => {
  const { client } = await newApp();
  const receiver = await serve(t);
  const { webhook } = await client.createWebhook({ url: receiver.url, events: ["member.removed"] });
  await client.testWebhook(webhook.id);
  const genuine = { ...present(receiver.requests[0]), secret: present(webhook.secret) };
  /** @param {Record<string, string | undefined>} changes */
  const withHeaders = (changes) => verifyWebhook({ ...genuine, headers: { ...genuine.headers, ...changes } });

  await t.test("takes it as bytes or as text, with either kind of headers", async () => {
    const headers = new Headers(/** @type {Record<string, string>} */ (genuine.headers));
    assert.equal((await verifyWebhook(genuine)).type, "webhook.test");
    assert.equal((await verifyWebhook({ ...genuine, headers, body: genuine.body.toString() })).type, "webhook.test");
  });

  await t.test("refuses any change to what was signed", async () => {
    const later = String(Number(genuine.headers["webhook-timestamp"]) + 1);
    await assert.rejects(verifyWebhook({ ...genuine, body: `${genuine.body} ` }), WebhookVerificationError);
    await assert.rejects(verifyWebhook({ ...genuine, secret: "whsec_b3RoZXI=" }), WebhookVerificationError);
    await assert.rejects(withHeaders({ "webhook-id": "other" }), WebhookVerificationError);
    await assert.rejects(withHeaders({ "webhook-timestamp": later }), WebhookVerificationError);
    await assert.rejects(withHeaders({ "webhook-timestamp": "soon" }), WebhookVerificationError);
    await assert.rejects(withHeaders({ "webhook-signature": "v1,%%%" }), WebhookVerificationError);
    await assert.rejects(withHeaders({ "webhook-signature": undefined }), /no webhook-signature header/);
  });

  await t.test("refuses it when it is sent again later", async (later) => {
    const then = Date.now() + 301_000;
    later.mock.method(Date, "now", () => then);
    await assert.rejects(verifyWebhook(genuine), /not within 300 s/);
  });

  await t.test("says when the body was parsed, or the secret is none", async () => {
    await assert.rejects(verifyWebhook({ ...genuine, body: JSON.parse(`${genuine.body}`) }), /not parsed JSON/);
    await assert.rejects(verifyWebhook({ ...genuine, secret: "" }), /whsec_/);
  });

  await t.test("takes either secret while they rotate", async () => {
    const rotated = await client.rotateWebhookSecret(webhook.id);
    await client.testWebhook(webhook.id);
    const request = present(receiver.requests.at(-1));
    for (const secret of [genuine.secret, rotated.secret]) {
      assert.equal((await verifyWebhook({ ...request, secret })).type, "webhook.test");
    }
  });
});

test("verifying with a public key", async (t) => {
  const { client } = await newApp();
  const receiver = await serve(t);
  const { webhook } = await client.createWebhook({
    url: receiver.url,
    events: ["member.removed"],
    signing: "ed25519",
    headers: { Authorization: "Bearer of-the-receiver" },
    subjects: ["members/*"],
    ordered: true,
  });
  const rotated = await client.rotateWebhookSecret(webhook.id, { graceSeconds: 60 });
  await client.testWebhook(webhook.id);
  const request = present(receiver.requests[0]);

  assert.equal(request.headers.authorization, "Bearer of-the-receiver");
  for (const secret of [present(webhook.publicKey), present(rotated.publicKey)]) {
    assert.equal((await verifyWebhook({ ...request, secret })).type, "webhook.test");
    await assert.rejects(verifyWebhook({ ...request, secret, body: `${request.body} ` }), WebhookVerificationError);
  }
  await assert.rejects(verifyWebhook({ ...request, secret: "whpk_c2hvcnQ=" }), /whpk_/);
});
