package io.gatehouse.common.publishing;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.gatehouse.common.apps.Catalog;
import io.gatehouse.common.errors.ApiException;
import io.gatehouse.common.errors.TraceIds;
import io.gatehouse.common.settings.Limits;
import jakarta.inject.Inject;
import jakarta.inject.Singleton;
import java.time.Instant;
import java.time.OffsetDateTime;
import java.time.ZoneOffset;
import java.time.format.DateTimeParseException;
import java.util.Base64;
import java.util.HashMap;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Function;
import java.util.regex.Pattern;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.common.header.Header;
import org.apache.kafka.common.header.Headers;
import org.jboss.logging.Logger;
import org.jspecify.annotations.Nullable;

/**
 * Reads CloudEvents 1.0 from Kafka, in both modes, and holds them to our rules. The CloudEvents SDK is not used, since
 * it parses the data and writes it anew. What cannot be used is refused with an {@link ApiException} that says why.
 */
@Singleton
public class CloudEvents {

    private static final Logger LOG = Logger.getLogger(CloudEvents.class);
    private static final int MOST_REPORTED = 1_000;
    private static final int MAX_ATTRIBUTE_LENGTH = 2_048;
    private static final Pattern JSON_TYPE =
            Pattern.compile("\\s*[\\w.-]+/([\\w.-]+\\+)?json\\s*(;.*)?", Pattern.CASE_INSENSITIVE);

    private final Catalog catalog;
    private final long maxDataBytes;
    private final JsonMembers json;
    private final Set<String> reported = ConcurrentHashMap.newKeySet();

    @Inject
    CloudEvents(Catalog catalog, Limits limits) {
        this(catalog, limits.eventData().asLongValue(), limits.jsonDepth());
    }

    public CloudEvents(Catalog catalog, long maxDataBytes, int maxDepth) {
        this.catalog = catalog;
        this.maxDataBytes = maxDataBytes;
        this.json = new JsonMembers(maxDepth);
    }

    /** As in https://github.com/cloudevents/spec/blob/v1.0.2/cloudevents/bindings/kafka-protocol-binding.md */
    public Envelope open(Headers headers, byte @Nullable [] value) {
        String contentType = header(headers, "content-type");
        boolean declaredStructured =
                contentType != null && contentType.toLowerCase(Locale.ROOT).startsWith("application/cloudevents");
        byte[] bytes = value == null ? new byte[0] : value;
        // Many producers set no header at all, so that is taken for structured mode too.
        Envelope envelope = declaredStructured || headers.lastHeader("ce_specversion") == null
                ? structured(bytes)
                : Envelope.of(attributesIn(headers), dataOf(bytes, contentType));
        if (!"1.0".equals(envelope.attribute("specversion"))) {
            throw ApiException.invalid("specversion", "must be 1.0");
        }
        return envelope;
    }

    /** For a record of the events topic. */
    public Publication published(ConsumerRecord<byte[], byte[]> record, Envelope envelope) {
        return check(
                        envelope,
                        Instant.ofEpochMilli(record.timestamp()),
                        Extensions.of(envelope.members(), this::leftOut))
                .at(new Publication.Place(record.partition(), record.offset()));
    }

    /**
     * An event that has no time of its own gets the one given. The extensions of our own events are not for partners.
     */
    public Publication check(Envelope envelope, Instant sentAt) {
        return check(envelope, sentAt, null);
    }

    private Publication check(Envelope envelope, Instant sentAt, @Nullable String extensions) {
        String type = required(envelope, "type");
        if (catalog.eventType(type).isEmpty()) {
            throw ApiException.invalid("type", "must be in the catalog, which \"" + type + "\" is not");
        }
        if (envelope.data().getBytes(UTF_8).length > maxDataBytes) {
            throw ApiException.tooLarge("The event's data", maxDataBytes);
        }
        String time = optional(envelope, "time");
        return new Publication(
                        new Event(
                                required(envelope, "id"),
                                required(envelope, "source"),
                                type,
                                time == null ? sentAt : timeOf(time),
                                optional(envelope, "communitydid"),
                                subjectOf(envelope),
                                extensions,
                                envelope.data()),
                        AppLists.narrow(
                                Addressees.parse(
                                        envelope.attribute("audience"),
                                        envelope.attribute("excludeapps"),
                                        envelope.attribute("onlyapps")),
                                envelope.members(),
                                json))
                .erasableBy(ErasureKeys.in(envelope.members(), json));
    }

    /** The header that a traced producer sets, or else the extension attribute. A broken one costs only the trace. */
    public static @Nullable String traceparent(Headers headers, Envelope envelope) {
        String header = header(headers, TraceIds.HEADER);
        try {
            return header == null ? envelope.attribute(TraceIds.HEADER) : header;
        } catch (ApiException notText) {
            return null;
        }
    }

    public JsonMembers json() {
        return json;
    }

    /** One that cannot be used costs the event only its subject. */
    private @Nullable String subjectOf(Envelope envelope) {
        try {
            return optional(envelope, "subject");
        } catch (ApiException unusable) {
            leftOut("subject", "it must be text of at most " + MAX_ATTRIBUTE_LENGTH + " printable characters");
            return null;
        }
    }

    /** A publisher repeats its mistake in every record, so each is logged once. */
    private void leftOut(String attribute, String reason) {
        String name = attribute.substring(0, Math.min(attribute.length(), 64)).replaceAll("[^\\w-]", "?");
        if (reported.size() < MOST_REPORTED && reported.add(name)) {
            LOG.warnf("The attribute %s of a published event is not passed on to partners: %s.", name, reason);
        }
    }

    private static Map<String, String> attributesIn(Headers headers) {
        Map<String, String> attributes = new HashMap<>();
        for (Header header : headers) {
            if (header.key().startsWith("ce_")) {
                attributes.compute(header.key().substring("ce_".length()), (name, earlier) -> textOf(header));
            }
        }
        return attributes;
    }

    private Envelope structured(byte[] value) {
        Map<String, String> members = json.of(value, "The record");
        Function<String, @Nullable String> attributes = name -> json.text(members.get(name), name);
        String base64 = attributes.apply("data_base64");
        return new Envelope(
                attributes,
                members,
                base64 == null
                        ? members.getOrDefault("data", "null")
                        : dataOf(decode(base64), attributes.apply("datacontenttype")));
    }

    private String dataOf(byte[] bytes, @Nullable String contentType) {
        if (contentType != null && !JSON_TYPE.matcher(contentType).matches()) {
            throw ApiException.invalid("data", "must have a JSON content type");
        }
        return bytes.length == 0 ? "null" : json.value(bytes, "The data");
    }

    private static byte[] decode(String base64) {
        try {
            return Base64.getDecoder().decode(base64);
        } catch (IllegalArgumentException malformed) {
            throw ApiException.invalid("data_base64", "must be base64");
        }
    }

    public static Instant timeOf(String text) {
        try {
            Instant time = OffsetDateTime.parse(text).toInstant();
            int year = time.atOffset(ZoneOffset.UTC).getYear();
            if (year >= 1 && year <= 9999) {
                return time;
            }
        } catch (DateTimeParseException malformed) {
            // Refused below.
        }
        throw ApiException.invalid("time", "must be an RFC 3339 time, such as 2030-01-31T12:00:00Z");
    }

    public static String required(Envelope envelope, String name) {
        String value = optional(envelope, name);
        if (value == null) {
            throw ApiException.invalid(name, "is required");
        }
        return value;
    }

    /** CloudEvents forbids control characters and lone surrogates in an attribute. */
    public static @Nullable String optional(Envelope envelope, String name) {
        String value = envelope.attribute(name);
        if (value == null || value.isBlank()) {
            return null;
        }
        if (value.length() > MAX_ATTRIBUTE_LENGTH || !isPrintable(value)) {
            throw ApiException.invalid(name, "must be at most " + MAX_ATTRIBUTE_LENGTH + " printable characters");
        }
        return value;
    }

    private static boolean isPrintable(String text) {
        for (int at = 0; at < text.length(); at += Character.charCount(text.codePointAt(at))) {
            int point = text.codePointAt(at);
            if (Character.isISOControl(point) || Character.getType(point) == Character.SURROGATE) {
                return false;
            }
        }
        return true;
    }

    private static @Nullable String header(Headers headers, String name) {
        return textOf(headers.lastHeader(name));
    }

    private static @Nullable String textOf(@Nullable Header header) {
        return header == null || header.value() == null ? null : new String(header.value(), UTF_8);
    }
}
