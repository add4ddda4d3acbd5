-- The rules of V3__privacy.sql, for guests, blocks and anonymous posts too. A guest reads in the app `*`, which is no app's id.

CREATE FUNCTION admits(privacy jsonb, app text) RETURNS boolean IMMUTABLE
RETURN app IS DISTINCT FROM '*' OR coalesce(privacy -> 'default' -> 'public', 'false')::boolean;

-- For `showKarma` and `showExpertise`, which hold where the profile is hidden too. Switches with no `showExpertise`
-- were written by an earlier release, for which a hidden profile hid everything. `Privacy` has the same rule.
CREATE FUNCTION shows_reputation(owner uuid, privacy jsonb, switch text, app text, reader uuid) RETURNS boolean IMMUTABLE
RETURN (app IS NULL AND owner IS NOT DISTINCT FROM reader)
    OR (admits(privacy, app) AND CASE WHEN privacy -> 'default' -> 'showExpertise' IS NULL
        THEN is_on(privacy, 'showProfile', app) AND is_on(privacy, 'showKarma', app)
        ELSE is_on(privacy, switch, app) END);

CREATE OR REPLACE FUNCTION shows(owner uuid, privacy jsonb, switch text, app text, reader uuid) RETURNS boolean IMMUTABLE
RETURN (app IS NULL AND owner IS NOT DISTINCT FROM reader)
    OR (admits(privacy, app) AND is_on(privacy, 'showProfile', app) AND is_on(privacy, switch, app));

-- A block hides each of the two from the other.
CREATE FUNCTION unblocked_profiles(reader uuid) RETURNS SETOF profiles
LANGUAGE sql STABLE AS $$
    SELECT * FROM profiles p
    WHERE NOT EXISTS (SELECT FROM blocks b WHERE b.user_id = reader AND b.blocked_id = p.user_id OFFSET 0)
        AND NOT EXISTS (SELECT FROM blocks b WHERE b.user_id = p.user_id AND b.blocked_id = reader OFFSET 0)
$$;

CREATE OR REPLACE FUNCTION visible_profiles(app text, reader uuid)
RETURNS TABLE (
    user_id uuid, did text, handle text, display_name text, avatar text, bio text, metadata text,
    created_at timestamptz, karma bigint, badges text[], follower_count bigint,
    shows_activity boolean, shows_followers boolean)
LANGUAGE sql STABLE AS $$
    SELECT user_id, did, handle, display_name, avatar, bio, metadata, created_at,
        CASE WHEN shows(user_id, privacy, 'showKarma', app, reader) THEN karma END,
        CASE WHEN shows(user_id, privacy, 'showKarma', app, reader) THEN badges END,
        CASE WHEN shows(user_id, privacy, 'showFollowers', app, reader) THEN follower_count END,
        shows(user_id, privacy, 'showActivity', app, reader),
        shows(user_id, privacy, 'showFollowers', app, reader)
    FROM unblocked_profiles(reader)
    WHERE shows(user_id, privacy, 'showProfile', app, reader)
$$;

CREATE FUNCTION visible_reputations(app text, reader uuid)
RETURNS TABLE (user_id uuid, karma bigint, badges text[], created_at timestamptz, shows_karma boolean, shows_expertise boolean)
LANGUAGE sql STABLE AS $$
    SELECT user_id, karma, badges, created_at, shows_karma, shows_expertise
    FROM unblocked_profiles(reader), LATERAL (
        SELECT shows_reputation(user_id, privacy, 'showKarma', app, reader) AS shows_karma,
            shows_reputation(user_id, privacy, 'showExpertise', app, reader) AS shows_expertise) shown
    WHERE shows_karma OR shows_expertise OR shows(user_id, privacy, 'showProfile', app, reader)
$$;

-- `visible_entries` with what came later. `author_id` is for deciding, and never for an answer.
CREATE FUNCTION visible_named_entries(app text, reader uuid)
RETURNS TABLE (
    author_id uuid, anonymous boolean, did text, handle text, display_name text, avatar text,
    id uuid, kind text, app_id text, app_name text, content text, reply_to uuid, target_apps text[],
    karma_band text, upvotes bigint, created_at timestamptz)
LANGUAGE sql STABLE AS $$
    SELECT e.user_id, false, p.did, p.handle, p.display_name, p.avatar,
        e.id, e.kind, e.app_id, (SELECT name FROM app_names a WHERE a.app_id = e.app_id), e.content, e.reply_to, e.target_apps,
        NULL,
        coalesce((SELECT total FROM upvote_counts c WHERE c.user_id = e.user_id AND c.post_id = coalesce(e.promotes, e.id)), 0),
        e.created_at
    FROM entries e JOIN visible_profiles(app, reader) p USING (user_id)
    WHERE p.shows_activity
$$;

-- No switch or block of the author's has a say here: a post that came and went with one would name them.
CREATE FUNCTION visible_anonymous_posts(app text, reader uuid)
RETURNS TABLE (
    author_id uuid, anonymous boolean, did text, handle text, display_name text, avatar text,
    id uuid, kind text, app_id text, app_name text, content text, reply_to uuid, target_apps text[],
    karma_band text, upvotes bigint, created_at timestamptz)
LANGUAGE sql STABLE AS $$
    SELECT e.user_id, true, NULL, NULL, NULL, NULL,
        e.id, 'post', e.app_id, NULL, e.content, e.reply_to, NULL::text[],
        CASE WHEN e.app_id IS NOT DISTINCT FROM app OR (app IS NULL AND e.user_id = reader) THEN e.karma_band END,
        coalesce((SELECT total FROM upvote_counts c WHERE c.user_id = e.user_id AND c.post_id = e.id), 0),
        e.created_at
    FROM anonymous_posts e
    WHERE app IS DISTINCT FROM '*' AND NOT EXISTS (SELECT FROM erasures gone WHERE gone.user_id = e.user_id OFFSET 0)
$$;

-- The reader's own, each with the user who caused it. For one that names nobody, that is the reader.
CREATE FUNCTION visible_notifications_of_every_type(app text, reader uuid)
RETURNS TABLE (
    user_id uuid, did text, handle text, display_name text, avatar text,
    id uuid, type text, app_id text, entry_id uuid, detail text, read boolean, created_at timestamptz,
    app_name text, post_id uuid, upvotes bigint)
LANGUAGE sql STABLE AS $$
    SELECT actor.user_id, actor.did, actor.handle, actor.display_name, actor.avatar,
        n.id, n.type, n.app_id, n.entry_id, n.detail,
        n.read OR coalesce(n.id <= CASE WHEN n.own_session_only THEN own.read_in_session_up_to ELSE own.read_up_to END, false),
        n.created_at,
        (SELECT name FROM app_names a WHERE a.app_id = n.app_id), n.post_id, n.upvotes
    FROM notifications n
    JOIN profiles own ON own.user_id = n.user_id
    JOIN unblocked_profiles(reader) actor ON actor.user_id = n.actor_id
    WHERE n.user_id = reader
        AND (app IS NULL OR NOT n.own_session_only)
        AND shows(own.user_id, own.privacy, n.own_switch, app, reader)
        AND shows(actor.user_id, actor.privacy, n.actor_switch, app, reader)
$$;

-- Earlier releases call this one, and fail on a type that they do not know.
CREATE OR REPLACE FUNCTION visible_notifications(app text, reader uuid)
RETURNS TABLE (
    user_id uuid, did text, handle text, display_name text, avatar text,
    id uuid, type text, app_id text, entry_id uuid, detail text, read boolean, created_at timestamptz)
LANGUAGE sql STABLE AS $$
    SELECT user_id, did, handle, display_name, avatar, id, type, app_id, entry_id, detail, read, created_at
    FROM visible_notifications_of_every_type(app, reader)
    WHERE post_id IS NULL AND type <> 'app'
$$;

CREATE OR REPLACE FUNCTION visible_media(app text, reader uuid) RETURNS SETOF media
LANGUAGE sql STABLE AS $$
    SELECT m.* FROM media m JOIN visible_profiles(app, reader) p USING (user_id)
    WHERE p.shows_activity OR p.avatar = '/api/v1/social/media/' || m.id
$$;

CREATE FUNCTION shows_somewhere(privacy jsonb, switch text) RETURNS boolean IMMUTABLE
RETURN EXISTS (
    SELECT FROM (SELECT '' UNION ALL SELECT jsonb_object_keys(privacy -> 'apps')) apps (app)
    WHERE shows(NULL, privacy, switch, app, NULL));

CREATE FUNCTION is_in_post(owner uuid, upload text) RETURNS boolean STABLE
RETURN EXISTS (SELECT FROM entries WHERE user_id = owner AND kind = 'post' AND upload_in(content, 'url') = upload)
    OR EXISTS (SELECT FROM entries WHERE user_id = owner AND kind = 'post' AND upload_in(content, 'thumbnail') = upload);

-- What an <img> tag can load, since it cannot say which app's page it is on.
CREATE FUNCTION published_media() RETURNS SETOF media
LANGUAGE sql STABLE AS $$
    SELECT m.* FROM media m JOIN profiles p USING (user_id)
    WHERE (p.avatar = '/api/v1/social/media/' || m.id AND shows_somewhere(p.privacy, 'showProfile'))
        OR (is_in_post(m.user_id, m.id) AND shows_somewhere(p.privacy, 'showActivity'))
$$;
