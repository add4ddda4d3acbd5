import type { operations } from "./generated/schema.js";

type Id = keyof operations;
type Json<T> = T extends { content: { "application/json": infer Content } } ? Content : undefined;
type Responses<Name extends Id> = operations[Name]["responses"];
type Query<Name extends Id> = NonNullable<operations[Name]["parameters"]["query"]>;

export interface CallOptions {
  /** Ends the call, and any wait before a retry. */
  signal?: AbortSignal;
  /** For a write that you may repeat in a later call, or from another process. Default: a new UUID for each call. */
  idempotencyKey?: string;
}

/** The JSON that an operation takes. */
export type Body<Name extends Id> = Json<NonNullable<operations[Name]["requestBody"]>>;

/** The JSON that an operation gives when it succeeds. */
export type Answer<Name extends Id> = Json<
  Responses<Name>[keyof Responses<Name> & (200 | 201 | 202 | 204 | "default")]
>;

/** An operation's query parameters. */
export type Options<Name extends Id> = [Query<Name>] extends [never] ? CallOptions : Query<Name> & CallOptions;

/** One row of a paged operation. */
export type Item<Name extends Id, Field extends string> =
  Answer<Name> extends Record<Field, (infer Row)[]> ? Row : never;
