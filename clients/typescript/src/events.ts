import type { components } from "./generated/events.js";
import type { Event } from "./generated/schema.js";

/** The `data` of each built-in type of event, as in `EventData["member.joined"]`. */
export type EventData = components["schemas"];

/** An event of a built-in type. Checking its `type` narrows its `data`. */
export type BuiltInEvent<Type extends keyof EventData = keyof EventData> = {
  [Name in Type]: Omit<Event, "type" | "data"> & { type: Name; data: EventData[Name] };
}[Type];
