import { NativeOperations } from "./generated/operations.js";
import { Key } from "./key.js";
import type { Answer, Body, CallOptions, Options } from "./shapes.js";
import { type ClientOptions, Transport } from "./transport.js";

const API_KEY = "x-api-key";

/** An access token acts for the user who connected the app. */
export type Credential =
  | { apiKey?: string; operatorKey?: never; accessToken?: never }
  | { operatorKey: string; apiKey?: never; accessToken?: never }
  | { accessToken: string; apiKey?: never; operatorKey?: never };

/** The native API, communities and the social backbone included: one method for each operation. */
export class GatehouseClient extends NativeOperations {
  /** The same app, acting for a user whose grant it holds. The user is a UUID or a DID. */
  actingFor(user: string): GatehouseClient {
    return new GatehouseClient(this.transport.withHeader("x-acting-user", user));
  }

  /** Replace a key, at once or after a grace period. A client that rotates its own key goes on with the new one. */
  override rotateKey(appId: string, body?: Body<"rotateKey">, options?: CallOptions): Promise<Answer<"rotateKey">> {
    const { key } = this.transport;
    if (key?.header !== API_KEY) {
      return super.rotateKey(appId, body, options);
    }
    return key.rotate(
      (present) => new NativeOperations(this.transport.withKey(present)).rotateKey(appId, body, options),
      (answer) => answer.apiKey,
    );
  }

  /** Send a test event now, and wait for the attempt. The options may also come second, with or without `eventType`. */
  override testWebhook(
    id: string,
    request?: Body<"testWebhook"> & Options<"testWebhook">,
    options?: Options<"testWebhook">,
  ): Promise<Answer<"testWebhook">> {
    const { eventType, ...rest } = request ?? {};
    return super.testWebhook(id, { eventType }, { ...rest, ...options });
  }
}

export function createClient(baseUrl: string | URL, options: Credential & ClientOptions = {}): GatehouseClient {
  const { apiKey: _apiKey, operatorKey: _operatorKey, accessToken: _accessToken, ...rest } = options;
  return new GatehouseClient(new Transport(baseUrl, rest, keyOf(options)));
}

/** One that is named but undefined is an unset variable, and must not pass for a guest. */
function keyOf(credential: Credential): Key | undefined {
  if ("operatorKey" in credential) {
    return new Key("x-operator-key", credential.operatorKey ?? "");
  }
  if ("accessToken" in credential) {
    return Key.bearer(credential.accessToken ?? "");
  }
  return "apiKey" in credential ? new Key(API_KEY, credential.apiKey ?? "") : undefined;
}
