-- The latest few fields and query parameters that an app sent and no route read.
CREATE TABLE ignored_fields (
    app_id       text        NOT NULL,
    action       text        NOT NULL,
    name         text        NOT NULL,
    last_seen_at timestamptz NOT NULL,
    PRIMARY KEY (app_id, action, name)
);
