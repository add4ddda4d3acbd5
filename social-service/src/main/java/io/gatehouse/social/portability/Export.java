package io.gatehouse.social.portability;

import com.fasterxml.jackson.core.JsonGenerator;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.SerializationFeature;
import io.gatehouse.common.api.Codec;
import io.gatehouse.common.api.Page;
import io.gatehouse.common.api.PageRequest;
import io.gatehouse.common.ids.UserId;
import io.gatehouse.social.blocks.Blocks;
import io.gatehouse.social.callers.Actor;
import io.gatehouse.social.follows.FollowLists;
import io.gatehouse.social.media.AnonymousImages;
import io.gatehouse.social.media.Image;
import io.gatehouse.social.media.Images;
import io.gatehouse.social.notifications.Mutes;
import io.gatehouse.social.notifications.Notifications;
import io.gatehouse.social.privacy.PrivacySettings;
import io.gatehouse.social.profiles.Profiles;
import io.gatehouse.social.reputation.Ledger;
import io.gatehouse.social.reputation.Reputations;
import io.gatehouse.social.timeline.EntryKind;
import io.gatehouse.social.timeline.Timelines;
import io.gatehouse.social.upvotes.Upvotes;
import io.smallrye.mutiny.Uni;
import jakarta.inject.Singleton;
import java.io.IOException;
import java.io.OutputStream;
import java.time.Duration;
import java.util.Optional;
import java.util.function.Function;

/**
 * Writes all of a user's data, a page at a time, on a worker thread. The next page is read only when the client has
 * taken the last, and no connection to the database is held meanwhile.
 */
@Singleton
class Export {
    private final Profiles profiles;
    private final PrivacySettings privacy;
    private final FollowLists follows;
    private final Timelines timelines;
    private final Ledger ledger;
    private final Notifications notifications;
    private final Images images;
    private final AnonymousImages anonymousImages;
    private final Blocks blocks;
    private final Mutes mutes;
    private final Reputations reputations;
    private final Upvotes upvotes;
    private final ObjectMapper mapper;
    private final Codec codec;

    Export(
            Profiles profiles,
            PrivacySettings privacy,
            FollowLists follows,
            Timelines timelines,
            Ledger ledger,
            Notifications notifications,
            Images images,
            AnonymousImages anonymousImages,
            Blocks blocks,
            Mutes mutes,
            Reputations reputations,
            Upvotes upvotes,
            ObjectMapper mapper,
            Codec codec) {
        this.profiles = profiles;
        this.privacy = privacy;
        this.follows = follows;
        this.timelines = timelines;
        this.ledger = ledger;
        this.notifications = notifications;
        this.images = images;
        this.anonymousImages = anonymousImages;
        this.blocks = blocks;
        this.mutes = mutes;
        this.reputations = reputations;
        this.upvotes = upvotes;
        this.mapper = mapper.copy().disable(SerializationFeature.FLUSH_AFTER_WRITE_VALUE);
        this.codec = codec;
    }

    /** The generator is closed only at the end: closing it on a failure would make half an export look whole. */
    void write(Actor actor, OutputStream out) throws IOException {
        UserId user = actor.id();
        JsonGenerator json = mapper.createGenerator(out);
        json.writeStartObject();
        json.writeStringField("format", ExportFormat.NAME);
        json.writeNumberField("version", ExportFormat.VERSION);
        json.writePOJOField("profile", await(profiles.resolve("me", actor).chain(() -> profiles.get(user, actor))));
        json.writePOJOField("privacy", await(privacy.of(user)));
        json.writePOJOField("follows", await(follows.allBy(user)));
        list(json, "posts", page -> timelines.of(user, EntryKind.POST, actor, page), entry -> entry.asPost(codec));
        media(json, user);
        list(json, "anonymousPosts", page -> timelines.anonymousPostsOf(actor, page), entry -> entry.asPost(codec));
        anonymousMedia(json, user);
        list(json, "blocks", page -> blocks.of(user, page), block -> block);
        json.writePOJOField("mutes", await(mutes.of(user)));
        list(
                json,
                "activities",
                page -> timelines.of(user, EntryKind.ACTIVITY, actor, page),
                entry -> entry.asActivity(codec));
        list(
                json,
                "megaphones",
                page -> timelines.of(user, EntryKind.MEGAPHONE, actor, page),
                entry -> entry.asMegaphone(codec));
        list(json, "karma", page -> ledger.of(user, page), line -> line);
        json.writePOJOField("reputation", await(reputations.get(user, actor)));
        list(json, "upvotes", page -> upvotes.by(user, page), post -> post);
        list(
                json,
                "followers",
                page -> follows.of(user, FollowLists.Relation.FOLLOWERS, actor, page),
                follow -> follow);
        list(json, "notifications", page -> notifications.list(actor, page), notification -> notification);
        json.writeEndObject();
        json.close();
    }

    private static <T> void list(
            JsonGenerator json, String name, Function<PageRequest, Uni<Page<T>>> pages, Function<T, Object> view)
            throws IOException {
        json.writeArrayFieldStart(name);
        String cursor = null;
        do {
            Page<T> page = await(pages.apply(new PageRequest(PageRequest.FULLEST.limit(), cursor)));
            for (Object item : page.map(view)) {
                json.writePOJO(item);
            }
            cursor = page.cursor();
        } while (cursor != null);
        json.writeEndArray();
    }

    private void media(JsonGenerator json, UserId user) throws IOException {
        json.writeArrayFieldStart("media");
        for (Optional<Image> next = await(images.after(user, ""));
                next.isPresent();
                next = await(images.after(user, next.get().id()))) {
            json.writePOJO(new ExportFormat.ImageData(
                    next.get().id(), next.get().type(), next.get().content().getBytes()));
        }
        json.writeEndArray();
    }

    private void anonymousMedia(JsonGenerator json, UserId user) throws IOException {
        json.writeArrayFieldStart("anonymousMedia");
        for (Optional<AnonymousImages.InPost> next = await(anonymousImages.after(user, null));
                next.isPresent();
                next = await(anonymousImages.after(user, next.get()))) {
            Image image = next.get().image();
            json.writePOJO(new ExportFormat.AnonymousImageData(
                    image.id(), next.get().post(), image.type(), image.content().getBytes()));
        }
        json.writeEndArray();
    }

    static <T> T await(Uni<T> step) {
        return step.await().atMost(Duration.ofSeconds(30));
    }
}
