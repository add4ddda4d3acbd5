export { type Credential, createClient, type GatehouseClient } from "./client.js";
export {
  ApiError,
  AuthenticationError,
  AuthorizationError,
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
// The names under which these two were released.
export type {
  SuccessListProtocolGrant as SuccessListGrantView,
  SuccessProtocolGrant as SuccessGrantView,
} from "./generated/schema.js";
export type { Listing } from "./listing.js";
export {
  type Connection,
  type ConnectOptions,
  createOAuthClient,
  type OAuthClient,
  type OAuthSettings,
  type PendingConnection,
} from "./oauth.js";
export * from "./protocol.js";
export type { Answer, Body, CallOptions, Options } from "./shapes.js";
export type { Bytes, ClientOptions } from "./transport.js";
export { verifyWebhook, type WebhookRequest } from "./webhooks.js";
