import { AuthorizationError } from "./errors.js";
import type { AccessToken, UserInfo } from "./generated/schema.js";
import { Key } from "./key.js";
import type { CallOptions } from "./shapes.js";
import { type ClientOptions, Transport } from "./transport.js";

export interface OAuthSettings {
  appId: string;
  /** Left out by a public client. */
  apiKey?: string;
  /** One that the app has registered. */
  redirectUri: string;
}

export interface ConnectOptions {
  /** Scopes and capabilities, such as `openid profile offline_access post.write`. */
  scope: string;
  prompt?: "none" | "login" | "consent" | "select_account";
  /** The user signs in again if they last did so longer ago. */
  maxAgeSeconds?: number;
  /** A handle or a DID, to fill the sign-in form with. */
  loginHint?: string;
}

/** Keep it where only this browser's requests find it, such as in its session, until the user is back. */
export interface PendingConnection {
  state: string;
  nonce: string;
  codeVerifier: string;
}

export interface Connection {
  tokens: AccessToken;
  /** From the ID token, so only with the scope `openid`. */
  user: UserInfo | undefined;
}

/** Connects users by the authorization code flow. */
export class OAuthClient {
  readonly #transport: Transport;
  readonly #appId: string;
  readonly #redirectUri: string;

  constructor(transport: Transport, appId: string, redirectUri: string) {
    this.#transport = transport;
    this.#appId = appId;
    this.#redirectUri = redirectUri;
  }

  /** Gives the URL to send the user to. */
  async begin(options: ConnectOptions): Promise<{ url: string; pending: PendingConnection }> {
    const pending = { state: random(), nonce: random(), codeVerifier: random() };
    const digest = await crypto.subtle.digest("SHA-256", new TextEncoder().encode(pending.codeVerifier));
    const url = this.#transport.urlOf("/oauth/authorize", {
      response_type: "code",
      client_id: this.#appId,
      redirect_uri: this.#redirectUri,
      scope: options.scope,
      state: pending.state,
      nonce: pending.nonce,
      code_challenge: base64url(new Uint8Array(digest)),
      code_challenge_method: "S256",
      prompt: options.prompt,
      max_age: options.maxAgeSeconds,
      login_hint: options.loginHint,
    });
    return { url, pending };
  }

  /** Takes the URL that the user came back to, whole or from its path on. */
  async finish(url: string | URL, pending: PendingConnection | undefined, options?: CallOptions): Promise<Connection> {
    const answer = new URL(url, this.#redirectUri).searchParams;
    if (!pending?.state || answer.get("state") !== pending.state) {
      throw new AuthorizationError("wrong_state", "This browser did not begin this connection.");
    }
    if (answer.get("iss") !== this.#transport.urlOf("")) {
      throw new AuthorizationError("wrong_issuer", "The answer is from another issuer than the platform's address.");
    }
    const code = answer.get("code");
    if (!code) {
      const error = answer.get("error") ?? "invalid_request";
      throw new AuthorizationError(error, answer.get("error_description") ?? "The answer has no code.");
    }
    const form = { code, redirect_uri: this.#redirectUri, code_verifier: pending.codeVerifier };
    const tokens = await this.#post<AccessToken>("token", { grant_type: "authorization_code", ...form }, options);
    return { tokens, user: tokens.id_token ? this.#userIn(tokens.id_token, pending.nonce) : undefined };
  }

  /** Store the new refresh token in place of this one, which ends the connection if it is used again. */
  refresh(refreshToken: string, options?: CallOptions): Promise<AccessToken> {
    return this.#post("token", { grant_type: "refresh_token", refresh_token: refreshToken }, options);
  }

  /** A refresh token ends with its access tokens. The user's grants stay. */
  async revoke(token: string, options?: CallOptions): Promise<void> {
    await this.#post("revoke", { token }, options);
  }

  #post<T>(endpoint: string, fields: Record<string, string>, options: CallOptions | undefined): Promise<T> {
    const form = new URLSearchParams({ client_id: this.#appId, ...fields });
    return this.#transport.json({ method: "POST", path: `/oauth/${endpoint}`, form, options });
  }

  /** It came straight from the platform, so its signature need not be checked (OpenID Connect Core, 3.1.3.7). */
  #userIn(idToken: string, nonce: string): UserInfo {
    const payload = atob((idToken.split(".")[1] ?? "").replaceAll("-", "+").replaceAll("_", "/"));
    const claims = JSON.parse(payload);
    if (claims.iss !== this.#transport.urlOf("") || claims.aud !== this.#appId || claims.nonce !== nonce) {
      throw new AuthorizationError("wrong_id_token", "The ID token is not for this app and this connection.");
    }
    const { sub, did, handle } = claims;
    return handle ? { sub, did, handle, preferred_username: handle } : { sub, did };
  }
}

export function createOAuthClient(baseUrl: string | URL, settings: OAuthSettings & ClientOptions): OAuthClient {
  const { appId, apiKey, redirectUri, ...options } = settings;
  if (!appId || !URL.canParse(redirectUri)) {
    throw new TypeError("An OAuth client needs an appId, and a URL as its redirectUri.");
  }
  // A key that is named but undefined is an unset variable, and must not pass for a public client.
  const key = "apiKey" in settings ? Key.basic(appId, apiKey ?? "") : undefined;
  return new OAuthClient(new Transport(baseUrl, options, key), appId, redirectUri);
}

function random(): string {
  return base64url(crypto.getRandomValues(new Uint8Array(32)));
}

function base64url(bytes: Uint8Array): string {
  return btoa(String.fromCharCode(...bytes))
    .replaceAll("+", "-")
    .replaceAll("/", "_")
    .replaceAll("=", "");
}
