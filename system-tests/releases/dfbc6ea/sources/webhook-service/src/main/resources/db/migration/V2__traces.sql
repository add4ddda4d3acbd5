-- The W3C traceparent under which an event's deliveries are traced. Null for most.
ALTER TABLE events ADD COLUMN traceparent text;
