-- Null for an app to which nobody was ever invited.
ALTER TABLE apps ADD COLUMN member_ids uuid[];
CREATE INDEX apps_by_member ON apps USING gin (member_ids) WHERE member_ids IS NOT NULL;
