-- Privacy is the one function `shows`. Every read selects from a `visible_` function below, which the planner inlines,
-- and every event's audience is worked out with it. A reader is a user in an app, or with no app, in their own session.

CREATE FUNCTION is_on(privacy jsonb, switch text, app text) RETURNS boolean IMMUTABLE
RETURN coalesce(privacy -> 'apps' -> app -> switch, privacy -> 'default' -> switch, 'true')::boolean;

-- Users see all of their own in their own session. Otherwise a hidden profile hides everything.
CREATE FUNCTION shows(owner uuid, privacy jsonb, switch text, app text, reader uuid) RETURNS boolean IMMUTABLE
RETURN (app IS NULL AND owner IS NOT DISTINCT FROM reader)
    OR (is_on(privacy, 'showProfile', app) AND is_on(privacy, switch, app));

CREATE FUNCTION visible_profiles(app text, reader uuid)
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
    FROM profiles
    WHERE shows(user_id, privacy, 'showProfile', app, reader)
$$;

-- A follow says something about both users, so both must allow it, unless the reader is one of them in their own session.
CREATE FUNCTION visible_follows(app text, reader uuid) RETURNS SETOF follows
LANGUAGE sql STABLE AS $$
    SELECT f.* FROM follows f
    JOIN visible_profiles(app, reader) follower ON follower.user_id = f.follower_id
    JOIN visible_profiles(app, reader) followee ON followee.user_id = f.followee_id
    WHERE (NOT f.private OR f.follower_id = reader)
        AND (follower.shows_followers AND followee.shows_followers
            OR app IS NULL AND reader IN (f.follower_id, f.followee_id))
$$;

CREATE FUNCTION visible_entries(app text, reader uuid)
RETURNS TABLE (
    user_id uuid, did text, handle text, display_name text, avatar text,
    id uuid, kind text, app_id text, content text, reply_to uuid, target_apps text[], created_at timestamptz)
LANGUAGE sql STABLE AS $$
    SELECT e.user_id, p.did, p.handle, p.display_name, p.avatar,
        e.id, e.kind, e.app_id, e.content, e.reply_to, e.target_apps, e.created_at
    FROM entries e JOIN visible_profiles(app, reader) p USING (user_id)
    WHERE p.shows_activity
$$;

-- The reader's own, each with the user who caused it.
CREATE FUNCTION visible_notifications(app text, reader uuid)
RETURNS TABLE (
    user_id uuid, did text, handle text, display_name text, avatar text,
    id uuid, type text, app_id text, entry_id uuid, detail text, read boolean, created_at timestamptz)
LANGUAGE sql STABLE AS $$
    SELECT actor.user_id, actor.did, actor.handle, actor.display_name, actor.avatar,
        n.id, n.type, n.app_id, n.entry_id, n.detail, n.read OR coalesce(n.id <= own.read_up_to, false), n.created_at
    FROM notifications n
    JOIN profiles own ON own.user_id = n.user_id
    JOIN profiles actor ON actor.user_id = n.actor_id
    WHERE n.user_id = reader
        AND shows(own.user_id, own.privacy, n.own_switch, app, reader)
        AND shows(actor.user_id, actor.privacy, n.actor_switch, app, reader)
$$;

CREATE FUNCTION visible_media(app text, reader uuid) RETURNS SETOF media
LANGUAGE sql STABLE AS $$
    SELECT m.* FROM media m JOIN visible_profiles(app, reader) USING (user_id)
$$;
