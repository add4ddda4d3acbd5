// Takes a new partner app from registration to a webhook, a consent request and a rotated key.
//
//   PROTOCOL_BASE_URL=http://127.0.0.1:3000 node onboarding.mjs
//
// PROTOCOL_WEBHOOK_URL adds the webhook. PROTOCOL_OWNER_USER_ID, a UUID or a DID, names the user who may claim the
// app and who is asked for consent.
import {
  createBoundProtocolAppClientFromBaseUrl,
  createProtocolClientFromBaseUrl,
  GatehouseError,
} from "@gatehouse/client";

const baseUrl = process.env.PROTOCOL_BASE_URL?.trim();
const webhookUrl = process.env.PROTOCOL_WEBHOOK_URL?.trim() || undefined;
const ownerUserId = process.env.PROTOCOL_OWNER_USER_ID?.trim() || undefined;

if (!baseUrl) {
  console.error("Set PROTOCOL_BASE_URL to the platform's address, such as http://127.0.0.1:3000.");
  process.exit(2);
}

try {
  await onboard(baseUrl);
} catch (error) {
  if (!(error instanceof GatehouseError)) {
    throw error;
  }
  console.error(`${error.name}: ${error.message}`);
  process.exitCode = 1;
}

/** @param {string} url */
async function onboard(url) {
  const platform = createProtocolClientFromBaseUrl(url);
  const manifest = await platform.getManifest();
  console.log(`Found ${manifest.name}, with ${manifest.events.length} event types.`);

  const appId = `example.${crypto.randomUUID().slice(0, 8)}`;
  const name = "Onboarding example";
  const capabilities = {
    scopes: ["protocol.read", "protocol.write", "webhooks.manage", "events.subscribe", "actions.invoke"],
    capabilities: ["app.write", "webhook.write", "event.read", "intent.write"],
  };
  const { registration, credentials } = await platform.registerApp({
    registration: { appId, name, kind: "server", ownerUserId, capabilities },
    manifest: { appId, manifestId: `${appId}.manifest`, name, version: "1.0.0", capabilities },
  });
  console.log(`Registered ${appId}, which is ${registration.status}.`);
  const app = createBoundProtocolAppClientFromBaseUrl(url, { appId, appToken: credentials.appToken });

  if (webhookUrl) {
    const webhook = await app.createWebhook({ targetUrl: webhookUrl, events: ["app.updated", "intent.created"] });
    console.log(`Subscribed ${webhook.targetUrl}. Its secret: ${webhook.metadata.signingSecret}`);
  }

  // A draft cannot ask until an operator has activated it.
  if (ownerUserId && registration.status === "active") {
    const request = await app.createConsentRequest({
      scope: "actions.invoke",
      capabilities: ["intent.write"],
      subjectType: "user",
      subjectId: ownerUserId,
    });
    console.log(`Asked for consent. Send the user to ${request.metadata.consentUrl}`);
  }

  const rotated = await app.rotateAppToken({ reason: "Trying rotation" });
  const usage = await app.getAppUsageSummary();
  console.log(`Rotated the key at ${usage.tokenAudit.lastRotatedAt}. The new key: ${rotated.credentials.appToken}`);
  console.log(`Recent auth failures: ${usage.authFailures.recent.length}.`);
}
