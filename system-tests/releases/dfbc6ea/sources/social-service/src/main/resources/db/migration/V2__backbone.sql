-- The backbone. Every table is hash-partitioned by the user whose rows it holds, and goes with their profile.
-- Ids are ordered by time, so each list has an index that ends in the id.

CREATE TABLE profiles (
    user_id         uuid PRIMARY KEY,
    did             text        NOT NULL,
    handle          text        NOT NULL,
    display_name    text,
    bio             text,
    avatar          text,
    -- JSON, kept as text because jsonb refuses \u0000.
    metadata        text        NOT NULL DEFAULT '{}',
    privacy         jsonb       NOT NULL DEFAULT '{"default": {}, "apps": {}}',
    karma           bigint      NOT NULL DEFAULT 0 CHECK (karma >= 0),
    badges          text[]      NOT NULL DEFAULT '{}',
    -- Without private follows.
    follower_count  bigint      NOT NULL DEFAULT 0,
    -- Notifications up to this one are read, whatever their own rows say.
    read_up_to      uuid,
    suspended_until timestamptz,
    created_at      timestamptz NOT NULL DEFAULT date_trunc('milliseconds', now())
) PARTITION BY HASH (user_id);

CREATE TABLE follows (
    follower_id uuid        NOT NULL REFERENCES profiles ON DELETE CASCADE,
    followee_id uuid        NOT NULL REFERENCES profiles ON DELETE CASCADE,
    id          uuid        NOT NULL,
    private     boolean     NOT NULL,
    -- The followee follows back, and not privately.
    returned    boolean     NOT NULL DEFAULT false,
    created_at  timestamptz NOT NULL,
    PRIMARY KEY (follower_id, followee_id)
) PARTITION BY HASH (follower_id);
CREATE INDEX following ON follows (follower_id, id);
CREATE INDEX friends ON follows (follower_id, id) WHERE returned;
CREATE INDEX followers ON follows (followee_id, id);

-- Posts, activities and megaphones. A feed is merged from these when it is read, so writing one costs the same for anyone.
CREATE TABLE entries (
    user_id     uuid        NOT NULL REFERENCES profiles ON DELETE CASCADE,
    id          uuid        NOT NULL,
    kind        text        NOT NULL,
    app_id      text,
    content     text        NOT NULL,
    reply_to    uuid,
    -- A megaphone's post, and the apps in whose feeds it shows.
    promotes    uuid,
    target_apps text[],
    created_at  timestamptz NOT NULL,
    PRIMARY KEY (user_id, id)
) PARTITION BY HASH (user_id);
CREATE INDEX entries_by_id ON entries (id);
CREATE INDEX entries_by_kind ON entries (user_id, kind, id);
CREATE INDEX replies ON entries (reply_to, id) WHERE reply_to IS NOT NULL;

CREATE TABLE downvotes (
    user_id      uuid NOT NULL,
    megaphone_id uuid NOT NULL,
    voter_id     uuid NOT NULL REFERENCES profiles ON DELETE CASCADE,
    PRIMARY KEY (user_id, megaphone_id, voter_id),
    FOREIGN KEY (user_id, megaphone_id) REFERENCES entries ON DELETE CASCADE
) PARTITION BY HASH (user_id);
CREATE INDEX downvotes_by_voter ON downvotes (voter_id);

CREATE TABLE karma_ledger (
    user_id         uuid        NOT NULL REFERENCES profiles ON DELETE CASCADE,
    id              uuid        NOT NULL,
    app_id          text,
    -- Null for the price of a megaphone.
    idempotency_key text,
    -- As asked for. The balance stops at zero.
    delta           int         NOT NULL,
    balance         bigint      NOT NULL,
    reason          text        NOT NULL,
    created_at      timestamptz NOT NULL,
    PRIMARY KEY (user_id, id),
    UNIQUE (user_id, app_id, idempotency_key)
) PARTITION BY HASH (user_id);
CREATE INDEX megaphones_paid ON karma_ledger (user_id, created_at) WHERE idempotency_key IS NULL;

CREATE TABLE notifications (
    user_id      uuid        NOT NULL REFERENCES profiles ON DELETE CASCADE,
    id           uuid        NOT NULL,
    type         text        NOT NULL,
    actor_id     uuid        NOT NULL REFERENCES profiles ON DELETE CASCADE,
    app_id       text,
    entry_id     uuid,
    detail       text,
    -- The privacy switches, of the actor and of the user, that it falls under.
    actor_switch text        NOT NULL,
    own_switch   text        NOT NULL,
    read         boolean     NOT NULL DEFAULT false,
    created_at   timestamptz NOT NULL,
    PRIMARY KEY (user_id, id),
    FOREIGN KEY (actor_id, entry_id) REFERENCES entries ON DELETE CASCADE
) PARTITION BY HASH (user_id);
CREATE INDEX notifications_by_actor ON notifications (actor_id, entry_id);

CREATE TABLE media (
    user_id uuid  NOT NULL REFERENCES profiles ON DELETE CASCADE,
    id      text  NOT NULL,
    type    text  NOT NULL,
    content bytea NOT NULL,
    PRIMARY KEY (user_id, id)
) PARTITION BY HASH (user_id);
CREATE INDEX media_by_id ON media (id);

DO $$
DECLARE
    parent text;
BEGIN
    FOREACH parent IN ARRAY '{profiles,follows,entries,downvotes,karma_ledger,notifications,media}'::text[] LOOP
        FOR part IN 0..7 LOOP
            EXECUTE format('CREATE TABLE %I PARTITION OF %I FOR VALUES WITH (MODULUS 8, REMAINDER %s)',
                parent || '_' || part, parent, part);
        END LOOP;
    END LOOP;
END $$;

-- A queue: activities whose author's followers are still being told, up to the follow with the id in `before`.
CREATE TABLE broadcasts (
    user_id  uuid        NOT NULL,
    entry_id uuid        NOT NULL,
    app_id   text,
    detail   text        NOT NULL,
    before   uuid        NOT NULL,
    turn_at  timestamptz NOT NULL DEFAULT now(),
    PRIMARY KEY (user_id, entry_id),
    FOREIGN KEY (user_id, entry_id) REFERENCES entries ON DELETE CASCADE
);
CREATE INDEX broadcasts_in_turn ON broadcasts (turn_at);
