-- Null for an app to which nobody was ever invited.
ALTER TABLE apps ADD COLUMN member_ids uuid[];
