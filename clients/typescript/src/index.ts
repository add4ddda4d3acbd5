export { type Credential, createClient, type GatehouseClient } from "./client.js";
export {
  ApiError,
  AuthenticationError,
  ConflictError,
  ConnectionError,
  GatehouseError,
  NotFoundError,
  PermissionError,
  RateLimitError,
  UnavailableError,
  ValidationError,
  WebhookVerificationError,
} from "./errors.js";
export type { BuiltInEvent, EventData } from "./events.js";
export type * from "./generated/schema.js";
export type { Listing } from "./listing.js";
export * from "./protocol.js";
export type { Answer, Body, CallOptions, Options } from "./shapes.js";
export type { Bytes, ClientOptions } from "./transport.js";
export { verifyWebhook, type WebhookRequest } from "./webhooks.js";
