-- One row for each Idempotency-Key, caller and route. The id is a hash of those, and the answer is sealed.
CREATE TABLE idempotent_requests (
    id            text PRIMARY KEY,
    attempt       uuid        NOT NULL,
    created_at    timestamptz NOT NULL,
    running_until timestamptz NOT NULL,
    answer        text
);
CREATE INDEX idempotent_requests_by_age ON idempotent_requests (created_at);
