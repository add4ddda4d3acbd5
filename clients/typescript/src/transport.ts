import { ApiError, ConnectionError, errorOf } from "./errors.js";
import type { Key } from "./key.js";
import type { CallOptions } from "./shapes.js";

export type Bytes = Blob | Uint8Array | string;

export interface ClientOptions {
  /** In place of the global `fetch`. */
  fetch?: typeof fetch;
  /** Sent with every call. */
  headers?: Record<string, string>;
  /** For each attempt, its body included. Default: 60 s. */
  timeoutMs?: number;
  /** How often to wait out a `Retry-After`: after a 429, or after a 503 to a GET. Default: 3. */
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
    let retries = 0;
    while (true) {
      const key = await this.key?.current();
      const reply = await this.#attempt(call, key);
      if (reply.response.ok) {
        return reply;
      }
      const error = errorOf(reply.response, await reply.body.text());
      if ((error.status === 401 || error.status === 403) && key !== (await this.key?.current())) {
        continue; // A rotation overtook this call.
      }
      // A 429 means that nothing was done. After a 503, a write may have been.
      const repeatable = error.status === 429 || (error.status === 503 && call.method === "GET");
      if (!repeatable || error.retryAfterMs === undefined || error.retryAfterMs > maxWaitMs || retries >= maxRetries) {
        throw error;
      }
      retries++;
      // Jittered, so that calls which were refused together do not return together.
      await sleep(error.retryAfterMs + Math.random() * 250, call.options?.signal);
    }
  }

  async #attempt(call: Call, key: string | undefined): Promise<Reply> {
    const { fetch: send = fetch, timeoutMs = 60_000 } = this.#options;
    const { signal, ...query } = call.options ?? {};
    const headers = new Headers(this.#options.headers);
    if (this.key && key) {
      headers.set(this.key.header, key);
    }
    if (call.json !== undefined) {
      headers.set("content-type", "application/json");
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
      return { response, body: await response.blob() };
    } catch (cause) {
      signal?.throwIfAborted();
      const what = deadline.aborted ? `within ${timeoutMs} ms` : "because the connection failed";
      throw new ConnectionError(`No answer came from ${this.#origin} ${what}.`, { cause });
    }
  }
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
