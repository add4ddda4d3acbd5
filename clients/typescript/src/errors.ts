import type { Detail, ErrorBody } from "./generated/schema.js";

/** The root of this package's errors. */
export class GatehouseError extends Error {
  override readonly name: string = this.constructor.name;
}

/** No answer came, so the call may or may not have taken effect. */
export class ConnectionError extends GatehouseError {}

/** A request to a webhook endpoint that the platform did not send, or not just now. */
export class WebhookVerificationError extends GatehouseError {}

/** A user came back from the platform without a usable code. */
export class AuthorizationError extends GatehouseError {
  /** The platform's, such as `access_denied`, or else `wrong_state`, `wrong_issuer` or `wrong_id_token`. */
  readonly code: string;

  constructor(code: string, message: string) {
    super(message);
    this.code = code;
  }
}

/** The platform answered, and not with a success. */
export class ApiError extends GatehouseError {
  readonly status: number;
  /** Stable, such as `missing_scopes`. It is `unexpected_answer` if something else answered in the platform's place. */
  readonly code: string;
  readonly details: Detail[];
  /** What the platform's operators need to find the call in their logs. */
  readonly traceId: string | undefined;
  readonly retryAfterMs: number | undefined;

  constructor(response: Response, body: Partial<ErrorBody>) {
    super(body.error ?? `${response.url} answered ${response.status}, and not as Gatehouse does.`);
    this.status = response.status;
    this.code = body.code ?? "unexpected_answer";
    this.details = body.details ?? [];
    this.traceId = body.traceId;
    const seconds = response.headers.get("retry-after") ?? "";
    this.retryAfterMs = /^\d+$/.test(seconds) ? Number(seconds) * 1000 : undefined;
  }
}

/** 400 or 413. `details` names the fields. */
export class ValidationError extends ApiError {}
/** 401 */
export class AuthenticationError extends ApiError {}
/** 403 */
export class PermissionError extends ApiError {}
/** 404: it is absent, or someone else's. */
export class NotFoundError extends ApiError {}
/** 409 */
export class ConflictError extends ApiError {}
/** 429, when waiting did not help or would take too long. */
export class RateLimitError extends ApiError {}
/** 503 */
export class UnavailableError extends ApiError {}

const BY_STATUS: Record<number, typeof ApiError> = {
  400: ValidationError,
  401: AuthenticationError,
  403: PermissionError,
  404: NotFoundError,
  409: ConflictError,
  413: ValidationError,
  429: RateLimitError,
  503: UnavailableError,
};

export function errorOf(response: Response, text: string): ApiError {
  return new (BY_STATUS[response.status] ?? ApiError)(response, bodyOf(text));
}

function bodyOf(text: string): Partial<ErrorBody> {
  try {
    const body = JSON.parse(text);
    // An OAuth endpoint has the RFC's code where others have their sentence.
    return typeof body?.error === "string" ? { ...body, error: body.error_description ?? body.error } : {};
  } catch {
    return {};
  }
}
