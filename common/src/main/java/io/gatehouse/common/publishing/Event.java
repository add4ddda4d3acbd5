package io.gatehouse.common.publishing;

import com.fasterxml.jackson.annotation.JsonRawValue;
import io.gatehouse.common.auth.Caller;
import io.gatehouse.common.ids.Ids;
import io.gatehouse.common.secrets.Secret;
import jakarta.validation.constraints.NotNull;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.HexFormat;
import java.util.UUID;
import org.eclipse.microprofile.openapi.annotations.enums.SchemaType;
import org.eclipse.microprofile.openapi.annotations.media.Schema;
import org.jspecify.annotations.Nullable;

/** An event as a partner sees it, in a delivery and in the log. The data is JSON text that we never parse. */
public record Event(
        @Schema(description = "The publisher's id for it. Drop repeats by this and `source`.") @NotNull
        String id,

        @Schema(description = "Who published it. For an app, `urn:gatehouse:app:<appId>`.") @NotNull
        String source,

        @Schema(description = "A type in the catalog, such as `member.joined`.") @NotNull
        String type,

        @Schema(description = "When it happened, by the publisher's word, or else when it was published.") @NotNull
        Instant timestamp,

        @Schema(description = "The DID of the community that it happened in, if any.") @Nullable
        String communityDid,

        @Schema(description = "What it is about, such as a user's id, if the publisher says.") @Nullable
        String subject,

        @Nullable
        @JsonRawValue
        @Schema(type = SchemaType.OBJECT, description = "The publisher's own CloudEvents attributes.")
        String extensions,

        @NotNull
        @JsonRawValue
        @Schema(
                implementation = Object.class,
                description = "The JSON that was published, byte for byte. The catalog has its schema.")
        String data,

        @Schema(description = "True if someone asked for it as a test, and nothing has happened. Otherwise absent.")
        @Nullable
        Boolean test) {

    public static final String OWN_SOURCE = "urn:gatehouse:webhook-service";
    public static final String OPERATOR_SOURCE = "urn:gatehouse:operator";
    public static final String APP_SOURCE_PREFIX = "urn:gatehouse:app:";
    public static final String TEST_TYPE = "webhook.test";

    /** Of a catalog's example that is sent as a test. */
    public static final String EXAMPLE_SOURCE = "urn:gatehouse:example";

    /** The source and the type say whether it is a test. */
    public Event(
            String id,
            String source,
            String type,
            Instant timestamp,
            @Nullable String communityDid,
            @Nullable String subject,
            @Nullable String extensions,
            String data) {
        this(
                id,
                source,
                type,
                timestamp,
                communityDid,
                subject,
                extensions,
                data,
                (source.equals(EXAMPLE_SOURCE) || type.equals(TEST_TYPE)) ? true : null);
    }

    public static Event example(String type, Instant at, String data) {
        return new Event(Ids.next().toString(), EXAMPLE_SOURCE, type, at, null, null, null, data);
    }

    /** One that webhook-service tells of itself. */
    public static Event own(String type, Instant at, String data) {
        return new Event(Ids.next().toString(), OWN_SOURCE, type, at, null, null, null, data);
    }

    /** Of the events that this caller publishes over HTTP. */
    public static String sourceOf(Caller caller) {
        return caller instanceof Caller.App app ? APP_SOURCE_PREFIX + app.id() : OPERATOR_SOURCE;
    }

    /** The same for every copy of an event: CloudEvents identifies one by its source and id. */
    public UUID fingerprint() {
        String hash = new Secret(source + '\0' + id).sha256();
        return new UUID(HexFormat.fromHexDigitsToLong(hash, 0, 16), HexFormat.fromHexDigitsToLong(hash, 16, 32));
    }

    /** PostgreSQL keeps no finer time. */
    public Event toTheMicrosecond() {
        return new Event(
                id, source, type, timestamp.truncatedTo(ChronoUnit.MICROS), communityDid, subject, extensions, data);
    }
}
