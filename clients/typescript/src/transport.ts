import { ApiError, AuthenticationError, ConnectionError, errorOf, GatehouseError, PermissionError } from "./errors.js";
import type { Key } from "./key.js";
import type { CallOptions } from "./shapes.js";

const IDEMPOTENCY_KEY = "idempotency-key";
const WAIT_AFTER_LOST_ANSWER_MS = 500;

export type Bytes = Blob | Uint8Array | string;

export interface ClientOptions {
  /** In place of the global `fetch`. */
  fetch?: typeof fetch;
  /** Sent with every call. */
  headers?: Record<string, string>;
  /** For each attempt, its body included. Default: 60 s. */
  timeoutMs?: number;
  /** How often to repeat a call: after a 429, a 503 to a GET, or a native write whose answer was lost. Default: 3. */
  maxRetries?: number;
  /** A longer `Retry-After` is thrown, not waited out. Default: 60 s. */
  maxWaitMs?: number;
}

interface Call {
  method: string;
  path: string;
  json?: unknown;
  form?: URLSearchParams;
  bytes?: Bytes | undefined;
  options: CallOptions | undefined;
}

interface Reply {
  response: Response;
  body: Blob;
}

/** One value as one segment of a path. */
export function segment(value: string): string {
  // A URL parser would resolve dots, and so reach another route.
  if (value == null || /^\.{0,2}$/.test(value)) {
    throw new TypeError(`${JSON.stringify(value)} is not an id.`);
  }
  return encodeURIComponent(value);
}

export class Transport {
  readonly key: Key | undefined;
  readonly #origin: string;
  readonly #options: ClientOptions;

  constructor(baseUrl: string | URL, options: ClientOptions, key?: Key) {
    this.#origin = String(baseUrl).trim().replace(/\/+$/, "");
    if (!/^https?:\/\/[^?#]+$/i.test(this.#origin) || !URL.canParse(this.#origin)) {
      throw new TypeError(`The platform's address must be a URL such as https://api.example.com, not "${baseUrl}".`);
    }
    this.#options = options;
    this.key = key;
  }

  withKey(key: Key): Transport {
    return new Transport(this.#origin, this.#options, key);
  }

  withHeader(name: string, value: string): Transport {
    const headers = { ...this.#options.headers, [name]: value };
    return new Transport(this.#origin, { ...this.#options, headers }, this.key);
  }

  urlOf(path: string, query: object = {}): string {
    return this.#origin + path + queryString(query);
  }

  async json<T>(call: Call): Promise<T> {
    const { response, body } = await this.#succeed(call);
    const text = await body.text();
    try {
      return text === "" ? (undefined as T) : JSON.parse(text);
    } catch {
      throw new ApiError(response, {});
    }
  }

  async blob(call: Call): Promise<Blob> {
    return (await this.#succeed(call)).body;
  }

  async #succeed(call: Call): Promise<Reply> {
    const { maxRetries = 3, maxWaitMs = 60_000 } = this.#options;
    const headers = this.#headersFor(call);
    let retries = 0;
    let key = await this.key?.current();
    let mayHaveBeenMade = false;
    while (true) {
      const outcome = await this.#attempt(call, headers, key);
      if (!(outcome instanceof GatehouseError)) {
        return outcome;
      }
      mayHaveBeenMade ||= outcome instanceof ConnectionError;
      const latest = await this.key?.current();
      // Another key is another caller, for whom the write would be made again.
      if (key !== latest && !mayHaveBeenMade) {
        key = latest;
        if (outcome instanceof AuthenticationError || outcome instanceof PermissionError) {
          continue; // A rotation overtook this call.
        }
      }
      const waitMs = waitBeforeRepeating(call, outcome, retries);
      if (waitMs === undefined || waitMs > maxWaitMs || retries >= maxRetries) {
        throw outcome;
      }
      retries++;
      // Jittered, so that calls which were refused together do not return together.
      await sleep(waitMs + Math.random() * 250, call.options?.signal);
    }
  }

  #headersFor(call: Call): Headers {
    const headers = new Headers(this.#options.headers);
    if (call.json !== undefined) {
      headers.set("content-type", "application/json");
    }
    if (isNativeWrite(call)) {
      headers.set(IDEMPOTENCY_KEY, call.options?.idempotencyKey ?? headers.get(IDEMPOTENCY_KEY) ?? crypto.randomUUID());
    } else if (call.options?.idempotencyKey !== undefined) {
      throw new TypeError("Only a write of the native API takes an idempotencyKey.");
    }
    return headers;
  }

  async #attempt(call: Call, shared: Headers, key: string | undefined): Promise<Reply | ApiError | ConnectionError> {
    const { fetch: send = fetch, timeoutMs = 60_000 } = this.#options;
    const { signal, idempotencyKey: _sentAsHeader, ...query } = call.options ?? {};
    const headers = new Headers(shared);
    if (this.key && key) {
      headers.set(this.key.header, key);
    }
    const deadline = AbortSignal.timeout(timeoutMs);
    const request: RequestInit = {
      method: call.method,
      headers,
      body: call.json === undefined ? (call.form ?? (call.bytes as BodyInit | undefined)) : JSON.stringify(call.json),
      // Following one would hand the key to whatever it names.
      redirect: "manual",
      signal: signal ? AbortSignal.any([signal, deadline]) : deadline,
    };
    try {
      const response = await send(this.urlOf(call.path, query), request);
      return response.ok ? { response, body: await response.blob() } : errorOf(response, await response.text());
    } catch (cause) {
      signal?.throwIfAborted();
      const what = deadline.aborted ? `within ${timeoutMs} ms` : "because the connection failed";
      return new ConnectionError(`No answer came from ${this.#origin} ${what}.`, { cause });
    }
  }
}

function isNativeWrite({ method, path }: Call): boolean {
  return method !== "GET" && /^\/(api\/v1|users)\//.test(path);
}

/** Undefined if the call must not be repeated. */
function waitBeforeRepeating(call: Call, error: ApiError | ConnectionError, retries: number): number | undefined {
  if (!(error instanceof ApiError)) {
    return isNativeWrite(call) ? WAIT_AFTER_LOST_ANSWER_MS * 2 ** retries : undefined;
  }
  // A 429 means that nothing was done. After a 503 a write may have been, and its answer is not stored.
  const repeatable =
    error.status === 429 || error.code === "request_in_progress" || (error.status === 503 && call.method === "GET");
  return repeatable ? error.retryAfterMs : undefined;
}

function queryString(query: object): string {
  const given = Object.entries(query).filter(([, value]) => value != null);
  return given.length === 0 ? "" : `?${new URLSearchParams(given)}`;
}

function sleep(ms: number, signal: AbortSignal | undefined): Promise<void> {
  signal?.throwIfAborted();
  return new Promise((resolve, reject) => {
    const abort = () => {
      clearTimeout(timer);
      reject(signal?.reason);
    };
    const timer = setTimeout(() => {
      signal?.removeEventListener("abort", abort);
      resolve();
    }, ms);
    signal?.addEventListener("abort", abort, { once: true });
  });
}
