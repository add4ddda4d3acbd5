package io.gatehouse.social.communities;

import static java.util.Objects.requireNonNullElse;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.gatehouse.social.fields.Text;
import io.gatehouse.social.repos.DataModel;
import io.gatehouse.social.repos.Lexicons;
import io.gatehouse.social.repos.RecordKey;
import java.time.Instant;
import java.time.OffsetDateTime;
import java.time.format.DateTimeParseException;
import java.time.temporal.ChronoUnit;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** What we show of the {@code community.opensocial.profile} record. The record may hold more. */
public record CommunityProfile(
        String displayName,
        @Nullable String description,
        @Nullable String guidelines,
        @Nullable String avatarCid,
        @Nullable String bannerCid,
        CommunityType type,
        Instant createdAt) {
    public static final RecordKey KEY = RecordKey.self(Lexicons.PROFILE);

    static final int NAME_BYTES = 64;
    static final int DESCRIPTION_BYTES = 512;
    static final int GUIDELINES_BYTES = 3000;

    /** A new community's. */
    public static CommunityProfile checked(
            @Nullable String displayName, @Nullable String description, CommunityType type, Instant createdAt) {
        Text.requireBytes("displayName", displayName, NAME_BYTES);
        Text.requireBytes("description", description, DESCRIPTION_BYTES);
        return new CommunityProfile(
                Text.line("displayName", displayName, NAME_BYTES),
                Text.optional("description", description, DESCRIPTION_BYTES),
                null,
                null,
                null,
                type,
                createdAt);
    }

    /** Only what a community cannot be without. */
    static CommunityProfile essentialsOf(Community community) {
        return new CommunityProfile(
                community.displayName(), null, null, null, null, community.type(), community.createdAt());
    }

    public static String leaseOf(String communityDid) {
        return communityDid + " profile";
    }

    /** Reads a record that anyone may have written. Where it has no usable name, type or date, this one's stands. */
    public CommunityProfile overlaidWith(JsonNode record) {
        String name = textIn(record, "displayName", NAME_BYTES);
        return new CommunityProfile(
                name == null ? displayName : name.replaceAll("\\R", " "),
                textIn(record, "description", DESCRIPTION_BYTES),
                textIn(record, "guidelines", GUIDELINES_BYTES),
                cidIn(record.path("avatar")),
                cidIn(record.path("banner")),
                Stream.of(CommunityType.values())
                        .filter(known ->
                                known.toString().equals(record.path("type").asText()))
                        .findFirst()
                        .orElse(type),
                dateIn(record));
    }

    public static boolean hasName(JsonNode record) {
        return textIn(record, "displayName", NAME_BYTES) != null;
    }

    /** Gives a record that has nothing in it its first fields. */
    public void fill(ObjectNode record) {
        if (record.isEmpty()) {
            record.put("displayName", displayName).put("type", type.toString()).put("createdAt", createdAt.toString());
            if (description != null) {
                record.put("description", description);
            }
        }
    }

    private Instant dateIn(JsonNode record) {
        try {
            OffsetDateTime date = OffsetDateTime.parse(record.path("createdAt").asText());
            return date.getYear() > 0 && date.getYear() < 10_000
                    ? date.toInstant().truncatedTo(ChronoUnit.MICROS)
                    : createdAt;
        } catch (DateTimeParseException unusable) {
            return createdAt;
        }
    }

    /** Cut by characters, which is how earlier releases counted. */
    private static @Nullable String textIn(JsonNode record, String field, int most) {
        String text = requireNonNullElse(record.path(field).textValue(), "")
                .replaceAll("[\\p{Cc}\\p{Cs}\\u202D\\u202E&&[^\\n\\r\\t]]", "")
                .strip();
        int length = Math.min(most, text.codePointCount(0, text.length()));
        return Text.optional(field, text.substring(0, text.offsetByCodePoints(0, length)), most);
    }

    private static @Nullable String cidIn(JsonNode blob) {
        String cid = blob.at("/ref/$link").asText();
        return DataModel.isCid(cid) ? cid : null;
    }
}
