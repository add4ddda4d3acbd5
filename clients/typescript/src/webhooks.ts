import { WebhookVerificationError } from "./errors.js";
import type { Event } from "./generated/schema.js";

export interface WebhookRequest {
  /** As it arrived. Parsed and printed again, it would have other bytes. */
  body: string | Uint8Array | ArrayBuffer;
  headers: Headers | Record<string, string | string[] | undefined>;
  /** `whsec_…`, or the public key `whpk_…` of a webhook that signs with Ed25519. */
  secret: string;
  /** How far the request's time may be from ours. Default: 300. */
  toleranceSeconds?: number;
}

const HMAC = {
  algorithm: { name: "HMAC", hash: "SHA-256" },
  signatures: /\bv1,([A-Za-z0-9+/]{43}=)/g,
};
const ED25519 = {
  algorithm: { name: "Ed25519" },
  signatures: /\bv1a,([A-Za-z0-9+/]{86}==)/g,
};

/**
 * Checks a delivery's signature and age, as in https://www.standardwebhooks.com, and gives its body.
 * For a subscription made under `/protocol`, that is a `ProtocolDelivery`.
 */
export async function verifyWebhook<Payload = Event>(request: WebhookRequest): Promise<Payload> {
  const { body, headers, secret, toleranceSeconds = 300 } = request;
  if (typeof body !== "string" && !(body instanceof ArrayBuffer) && !ArrayBuffer.isView(body)) {
    throw new TypeError("The body must be the text or the bytes that arrived, not parsed JSON.");
  }
  const { key, algorithm, signatures } = await verifierOf(secret);
  const timestamp = header(headers, "webhook-timestamp");
  if (!(Math.abs(Date.now() / 1000 - Number(timestamp)) <= toleranceSeconds)) {
    throw new WebhookVerificationError(`The request's time is not within ${toleranceSeconds} s of now.`);
  }
  const content = new Blob([body as BlobPart]);
  const signed = await new Blob([`${header(headers, "webhook-id")}.${timestamp}.`, content]).arrayBuffer();
  // While a secret rotates, there is one signature for each.
  for (const [, signature = ""] of header(headers, "webhook-signature").matchAll(signatures)) {
    if (await crypto.subtle.verify(algorithm, key, fromBase64(signature), signed)) {
      return JSON.parse(await content.text());
    }
  }
  throw new WebhookVerificationError("No signature of the request fits this body and this secret.");
}

function header(headers: WebhookRequest["headers"], name: string): string {
  const entries = Symbol.iterator in headers ? [...headers] : Object.entries(headers);
  const value = entries.find(([given]) => given.toLowerCase() === name)?.[1];
  if (!value) {
    throw new WebhookVerificationError(`The request has no ${name} header.`);
  }
  return [value].flat().join(" ");
}

async function verifierOf(secret: string) {
  try {
    const scheme = secret.trim().startsWith("whpk_") ? ED25519 : HMAC;
    const bytes = fromBase64(secret.trim().replace(/^wh(sec|pk)_/, ""));
    return { ...scheme, key: await crypto.subtle.importKey("raw", bytes, scheme.algorithm, false, ["verify"]) };
  } catch {
    throw new TypeError("A webhook's secret is whsec_ and then base64, and a public key is whpk_ and then base64.");
  }
}

function fromBase64(text: string): Uint8Array<ArrayBuffer> {
  return Uint8Array.from(atob(text), (character) => character.charCodeAt(0));
}
