-- One row, which each replica writes to prove that the server takes writes.
CREATE TABLE probes (at timestamptz NOT NULL);
INSERT INTO probes VALUES (now());

-- The restores that this service has recovered from.
CREATE TABLE restores (
    backup_time  timestamptz PRIMARY KEY,
    recovered_at timestamptz NOT NULL DEFAULT now(),
    -- The row's own xmin, until a dump brings the row back in another transaction.
    written_by   xid         NOT NULL DEFAULT pg_current_xact_id()::xid
);

CREATE INDEX outbox_by_topic ON outbox (topic, position);
CREATE INDEX audit_log_by_age ON audit_log (at);
