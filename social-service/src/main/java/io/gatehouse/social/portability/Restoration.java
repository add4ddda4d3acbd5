package io.gatehouse.social.portability;

import static io.gatehouse.social.portability.Export.await;
import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import io.gatehouse.common.errors.ApiException;
import io.gatehouse.common.ids.UserId;
import io.gatehouse.social.blocks.Block;
import io.gatehouse.social.blocks.Blocks;
import io.gatehouse.social.fields.Text;
import io.gatehouse.social.follows.Graph;
import io.gatehouse.social.media.AnonymousImages;
import io.gatehouse.social.media.Image;
import io.gatehouse.social.media.Images;
import io.gatehouse.social.notifications.Mutes;
import io.gatehouse.social.portability.ExportFormat.AnonymousImageData;
import io.gatehouse.social.portability.ExportFormat.BlockData;
import io.gatehouse.social.portability.ExportFormat.FollowData;
import io.gatehouse.social.portability.ExportFormat.ImageData;
import io.gatehouse.social.portability.ExportFormat.MuteData;
import io.gatehouse.social.portability.ExportFormat.PostData;
import io.gatehouse.social.portability.ExportFormat.PrivacyData;
import io.gatehouse.social.privacy.Privacy;
import io.gatehouse.social.privacy.PrivacySettings;
import io.gatehouse.social.profiles.ProfileChanges;
import io.gatehouse.social.profiles.ProfileUpdate;
import io.gatehouse.social.store.Transaction;
import io.gatehouse.social.timeline.NewPost;
import jakarta.inject.Singleton;
import java.io.IOException;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.UUID;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** One import, within its transaction. The profile and privacy are replaced; the rest is added. */
final class Restoration implements ExportFile.Sections {
    private static final int BATCH = 200;

    /** Our replicas' clocks may differ a little. Anything later would sit at the top of every feed. */
    private static final Duration SKEW = Duration.ofMinutes(1);

    private final Stores stores;
    private final Transaction transaction;
    private final UserId user;
    private final Instant now;
    private final Set<String> seen = new HashSet<>();
    private final List<RestoredPosts.Post> batch = new ArrayList<>();
    private final Map<UserId, Graph.Wanted> follows = new LinkedHashMap<>();
    private final Map<UserId, Block> blocks = new LinkedHashMap<>();
    private int version;
    private @Nullable ProfileUpdate profile;
    private @Nullable PrivacyData privacy;
    private RestoredPosts.Counts posts = RestoredPosts.Counts.NONE;
    private int images;

    @Singleton
    static class Stores {
        final ProfileChanges profiles;
        final PrivacySettings privacy;
        final Graph graph;
        final RestoredPosts posts;
        final Images images;
        final AnonymousImages anonymousImages;
        final Blocks blocks;
        final Mutes mutes;

        Stores(
                ProfileChanges profiles,
                PrivacySettings privacy,
                Graph graph,
                RestoredPosts posts,
                Images images,
                AnonymousImages anonymousImages,
                Blocks blocks,
                Mutes mutes) {
            this.profiles = profiles;
            this.privacy = privacy;
            this.graph = graph;
            this.posts = posts;
            this.images = images;
            this.anonymousImages = anonymousImages;
            this.blocks = blocks;
            this.mutes = mutes;
        }
    }

    Restoration(Stores stores, Transaction transaction, UserId user, Instant now) {
        this.stores = stores;
        this.transaction = transaction;
        this.user = user;
        this.now = now;
    }

    @Override
    public void read(String name, ExportFile file) throws IOException {
        seen.add(name);
        switch (name) {
            case "format" ->
                file.value(
                        name,
                        String.class,
                        format -> require(format.equals(ExportFormat.NAME), "body", "must be " + ExportFormat.NAME));
            case "version" -> file.value(name, Integer.class, this::version);
            case "profile" ->
                file.value(
                        name,
                        ProfileUpdate.class,
                        given -> profile = given.whole().checked());
            case "privacy" -> file.value(name, PrivacyData.class, this::privacy);
            case "follows" -> file.each(name, FollowData.class, this::follow);
            case "posts" ->
                file.each(name, PostData.class, post -> post(post, requireNonNullElse(post.anonymous(), false)));
            case "anonymousPosts" -> file.each(name, PostData.class, post -> post(post, true));
            case "anonymousMedia" -> file.each(name, AnonymousImageData.class, this::anonymousImage);
            case "blocks" -> file.each(name, BlockData.class, this::block);
            case "mutes" ->
                file.each(
                        name,
                        MuteData.class,
                        mute -> await(stores.mutes.add(transaction, user, given(mute.appId(), "appId"))));
            case "media" -> file.each(name, ImageData.class, this::image);
            default -> file.skip();
        }
    }

    /** The profile comes last, so that its event falls under the privacy that was restored with it. */
    Imported finish() {
        List<String> missing = Stream.of("format", "version", "profile", "privacy")
                .filter(name -> !seen.contains(name))
                .toList();
        if (!missing.isEmpty()) {
            throw ExportFile.refusal("It is not a whole export: it lacks " + String.join(", ", missing) + ".");
        }
        flush();
        await(stores.privacy.save(transaction, user, switchesFrom(requireNonNull(privacy))));
        images -= await(stores.anonymousImages.removeOrphans(transaction, user));
        await(stores.blocks.add(transaction, user, blocks.values()));
        int followed = await(stores.graph.put(transaction, user, null, List.copyOf(follows.values())))
                .size();
        await(stores.profiles.update(transaction, user, requireNonNull(profile)));
        return new Imported(
                posts.added(), posts.withoutApp(), posts.skipped(), images, followed, follows.size() - followed);
    }

    private void version(int given) {
        require(
                given >= 1 && given <= ExportFormat.VERSION,
                "body",
                "must be 1 to " + ExportFormat.VERSION + ", the ones that this platform reads");
        version = given;
    }

    /** It is saved once the version is known, and tried now, so that a refusal names its place in the file. */
    private void privacy(PrivacyData given) {
        switchesFrom(given);
        privacy = given;
    }

    private Privacy switchesFrom(PrivacyData given) {
        return await(stores.privacy.of(transaction, user)).replacedBy(given.defaults(), given.apps(), version == 1);
    }

    private void block(BlockData block) {
        String did = given(block.did(), "did").strip();
        UserId other = UserId.parse(did)
                .filter(id -> did.startsWith("did:"))
                .orElseThrow(() -> ApiException.invalid("did", "must be a DID"));
        require(!other.equals(user), "did", "must not be your own");
        blocks.put(
                other,
                new Block(other, did, Text.line("handle", block.handle(), 253), past(block.blockedAt(), "blockedAt")));
        Blocks.requireWithinLimit(blocks.size());
    }

    private void follow(FollowData follow) {
        UserId followee = given(follow.did(), "did");
        require(!followee.equals(user), "did", "must not be your own");
        follows.put(followee, new Graph.Wanted(followee, follow.secret(), past(follow.followedAt(), "followedAt")));
        stores.graph.requireWithinLimit(follows.size());
    }

    private void post(PostData post, boolean anonymous) {
        UUID id = given(post.id(), "id");
        require(
                id.version() == 7
                        && id.getMostSignificantBits() >>> 16 <= now.plus(SKEW).toEpochMilli(),
                "id",
                "must be the one that the post was given: a version 7 UUID, of no later than now");
        require(!id.equals(post.replyTo()), "replyTo", "must not be the post itself");
        batch.add(new RestoredPosts.Post(
                id,
                anonymous,
                post.appId(),
                new NewPost(post.text(), post.media(), post.replyTo(), post.metadata()).checked(),
                past(post.createdAt(), "createdAt")));
        if (batch.size() == BATCH) {
            flush();
        }
    }

    private void image(ImageData data) {
        Image image = Image.of(given(data.data(), "data"));
        require(image.id().equals(data.id()), "id", "must be the SHA-256 of the data");
        images += await(stores.images.add(transaction, user, image));
    }

    private void anonymousImage(AnonymousImageData data) {
        UUID post = given(data.postId(), "postId");
        Image image = Image.of(given(data.data(), "data"));
        require(
                AnonymousImages.idIn(post, image.id()).equals(data.id()),
                "id",
                "must be the one that the image was given");
        images += await(stores.anonymousImages.restore(transaction, user, post, image));
    }

    private void flush() {
        posts = posts.plus(await(stores.posts.add(transaction, user, batch)));
        batch.clear();
    }

    private Instant past(@Nullable Instant time, String field) {
        Instant at = given(time, field);
        require(!at.isAfter(now.plus(SKEW)), field, "must not be in the future");
        return at;
    }

    private static <T> T given(@Nullable T value, String field) {
        if (value == null) {
            throw ApiException.invalid(field, "is missing");
        }
        return value;
    }

    private static void require(boolean holds, String field, String rule) {
        if (!holds) {
            throw ApiException.invalid(field, rule);
        }
    }
}
