import { NativeOperations, ProtocolOperations } from "./generated/operations.js";
import type {
  ActionRequest,
  AppCredentials,
  AuthFailures,
  ConsentAsk,
  ConsentRequest,
  ProtocolApp,
  ProtocolBatch,
  ProtocolEvent,
  ProtocolRegistrationRequest,
  ProtocolRotateRequest,
  ProtocolSubscription,
  ProtocolSubscriptionRequest,
  ProtocolTokenRequest,
  ProtocolVerdict,
  Usage,
} from "./generated/schema.js";
import { Key } from "./key.js";
import { type ClientOptions, Transport } from "./transport.js";

export interface AppSession {
  appId: string;
  appToken: string;
}

// The document has one schema for each of these; the route decides that the optional part is there.
export type AppWithCredentials = ProtocolApp & { credentials: AppCredentials };
export type UsageSummary = Usage & { authFailures: AuthFailures };
export type NewSubscription = ProtocolSubscription & { metadata: { signingSecret: string } };
export type NewConsentRequest = ConsentRequest & { metadata: { consentUrl: string } };

export type ProtocolClient = ReturnType<typeof createProtocolClientFromBaseUrl>;
export type BoundProtocolAppClient = ReturnType<typeof createBoundProtocolAppClientFromBaseUrl>;

/** What the OpenSocial protocol offers before an app has a key. */
export function createProtocolClientFromBaseUrl(baseUrl: string | URL, options: ClientOptions = {}) {
  const api = new ProtocolOperations(new Transport(baseUrl, options));
  return {
    getManifest: () => data(api.protocolGetManifest()),
    getDiscovery: () => data(api.protocolGetDiscovery()),
    listEvents: () => data(api.protocolListEvents()),
    listApps: () => data(api.protocolListApps()),
    getApp: (appId: string) => data(api.protocolGetApp(appId)),
    getVisibilitySummary: () => data(api.protocolGetVisibility()),
    /** The answer holds the app's key, this once. */
    registerApp: (request: ProtocolRegistrationRequest) =>
      data(api.protocolRegisterApp(request)) as Promise<AppWithCredentials>,
  };
}

/** The OpenSocial protocol, for one app. */
export function createBoundProtocolAppClientFromBaseUrl(
  baseUrl: string | URL,
  { appId, appToken }: AppSession,
  options: ClientOptions = {},
) {
  const key = new Key("x-protocol-app-token", appToken);
  const transport = new Transport(baseUrl, options, key);
  const api = new ProtocolOperations(transport);
  return {
    getApp: () => data(api.protocolGetApp(appId)),
    getAppUsageSummary: () => new NativeOperations(transport).getUsage(appId) as Promise<UsageSummary>,
    /** The old key dies at once, and this client goes on with the new one. Store `credentials.appToken`. */
    rotateAppToken: (request?: ProtocolRotateRequest) =>
      key.rotate(
        (present) =>
          data(
            new ProtocolOperations(transport.withKey(present)).protocolRotateToken(appId, request),
          ) as Promise<AppWithCredentials>,
        (app) => app.credentials.appToken,
      ),
    /** Revokes the app and all its keys. */
    revokeAppToken: (request?: ProtocolTokenRequest) => data(api.protocolRevokeToken(appId, request)),
    ...consent(api, appId),
    ...webhooks(api, appId),
    ...events(api, appId),
    ...actions(api, appId),
  };
}

function consent(api: ProtocolOperations, appId: string) {
  return {
    listConsentRequests: () => data(api.protocolListConsentRequests(appId)),
    /** Send the user to the answer's `metadata.consentUrl`. */
    createConsentRequest: (ask: ConsentAsk) =>
      data(api.protocolCreateConsentRequest(appId, ask)) as Promise<NewConsentRequest>,
    approveConsentRequest: (requestId: string, verdict?: ProtocolVerdict) =>
      data(api.protocolApproveConsentRequest(appId, requestId, verdict)),
    rejectConsentRequest: (requestId: string, verdict?: ProtocolVerdict) =>
      data(api.protocolRejectConsentRequest(appId, requestId, verdict)),
    listGrants: () => data(api.protocolListGrants(appId)),
    createGrant: (ask: ConsentAsk) => data(api.protocolCreateGrant(appId, ask)),
    revokeGrant: (grantId: string, verdict?: ProtocolVerdict) => data(api.protocolRevokeGrant(appId, grantId, verdict)),
  };
}

function webhooks(api: ProtocolOperations, appId: string) {
  return {
    listWebhooks: () => data(api.protocolListWebhooks(appId)),
    /** The answer holds `metadata.signingSecret`, this once. */
    createWebhook: (request: ProtocolSubscriptionRequest) =>
      data(api.protocolCreateWebhook(appId, request)) as Promise<NewSubscription>,
    listWebhookDeliveries: (subscriptionId: string, cursor?: string) =>
      data(api.protocolListDeliveries(appId, subscriptionId, { cursor })),
    listWebhookDeliveryAttempts: (deliveryId: string) => data(api.protocolListAttempts(appId, deliveryId)),
    replayWebhookDelivery: (deliveryId: string) => data(api.protocolReplayDelivery(appId, deliveryId)),
    replayDeadLetteredDeliveries: (batch?: ProtocolBatch) => data(api.protocolReplayDeadLetters(appId, batch)),
    inspectDeliveryQueue: (cursor?: string) => data(api.protocolInspectQueue(appId, { cursor })),
    dispatchWebhookDeliveryQueue: (batch?: ProtocolBatch) => data(api.protocolDispatchQueue(appId, batch)),
    runWebhookDeliveryQueue: (batch?: ProtocolBatch) => data(api.protocolRunQueue(appId, batch)),
  };
}

function events(api: ProtocolOperations, appId: string) {
  const replayEvents = (cursor?: string) => data(api.protocolReplayEvents(appId, { cursor }));
  return {
    /** Up to 100 events after the cursor. */
    replayEvents,
    /** Every event after the cursor, oldest first, until the log ends. */
    async *iterateEvents(cursor?: string): AsyncGenerator<ProtocolEvent, void> {
      for (let page = await replayEvents(cursor); page.length > 0; ) {
        yield* page;
        page = await replayEvents(page.at(-1)?.metadata.cursor);
      }
    },
    getReplayCursor: () => data(api.protocolGetCursor(appId)),
    saveReplayCursor: (cursor: string) => data(api.protocolSaveCursor(appId, { cursor })),
  };
}

/** The platform's own services answer these, so their shapes are not ours to state. */
function actions(api: ProtocolOperations, appId: string) {
  return {
    createIntent: (action: ActionRequest) => api.protocolCreateIntent(appId, action),
    updateIntent: (intentId: string, action: ActionRequest) => api.protocolUpdateIntent(appId, intentId, action),
    cancelIntent: (intentId: string, action: ActionRequest) => api.protocolCancelIntent(appId, intentId, action),
    sendRequest: (action: ActionRequest) => api.protocolCreateRequest(appId, action),
    acceptRequest: (requestId: string, action: ActionRequest) => api.protocolAcceptRequest(appId, requestId, action),
    rejectRequest: (requestId: string, action: ActionRequest) => api.protocolRejectRequest(appId, requestId, action),
    createConnection: (action: ActionRequest) => api.protocolCreateConnection(appId, action),
    createChat: (action: ActionRequest) => api.protocolCreateChat(appId, action),
    sendChatMessage: (chatId: string, action: ActionRequest) => api.protocolMessageChat(appId, chatId, action),
    createCircle: (action: ActionRequest) => api.protocolCreateCircle(appId, action),
    joinCircle: (circleId: string, action: ActionRequest) => api.protocolJoinCircle(appId, circleId, action),
    leaveCircle: (circleId: string, action: ActionRequest) => api.protocolLeaveCircle(appId, circleId, action),
  };
}

async function data<T>(answer: Promise<{ data: T }>): Promise<T> {
  return (await answer).data;
}
