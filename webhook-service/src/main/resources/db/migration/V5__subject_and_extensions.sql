-- The CloudEvent's subject, and the publisher's own attributes as a JSON object. Null where it had none.
ALTER TABLE events ADD COLUMN subject text, ADD COLUMN extensions text;
