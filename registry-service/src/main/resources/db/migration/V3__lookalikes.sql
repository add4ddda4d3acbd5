-- What a reviewed app's id and name look like, and the name from which that was worked out.
ALTER TABLE apps ADD COLUMN skeletons text[], ADD COLUMN skeletons_of text;

CREATE INDEX reviewed_apps_by_skeleton ON apps USING gin (skeletons) WHERE reviewed;
CREATE INDEX reviewed_apps_without_skeletons ON apps (app_id) WHERE reviewed AND skeletons_of IS DISTINCT FROM name;
