import assert from "node:assert/strict";
import { test } from "node:test";
import { verifyWebhook } from "@gatehouse/client";
import { collect, newApp, present, serve } from "./support.mjs";

test("an example arrives as a typed event, and its delivery is found", async (t) => {
  const { client, appId } = await newApp();
  const receiver = await serve(t);
  const { webhook } = await client.createWebhook({ url: receiver.url, events: ["webhook.test"] });
  const { deliveryId } = await client.testWebhook(webhook.id, { eventType: "karma.changed" });

  /** @type {import("@gatehouse/client").BuiltInEvent} */
  const event = await verifyWebhook({ ...present(receiver.requests[0]), secret: present(webhook.secret) });
  assert.ok(event.type === "karma.changed" && event.test);
  assert.equal(event.data.delta.toFixed(), "5");
  // @ts-expect-error The type has narrowed the data.
  assert.equal(event.data.memberDid, undefined);

  const found = await collect(client.listAppDeliveries(appId, { eventType: "karma.changed", statusCode: 200 }));
  assert.deepEqual(
    found.map((delivery) => delivery.deliveryId),
    [deliveryId],
  );
});
