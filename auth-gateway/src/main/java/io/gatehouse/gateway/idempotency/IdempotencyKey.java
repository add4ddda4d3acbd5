package io.gatehouse.gateway.idempotency;

import io.gatehouse.common.errors.ApiException;
import io.gatehouse.common.secrets.Secret;
import io.vertx.core.MultiMap;
import java.util.List;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** https://datatracker.ietf.org/doc/draft-ietf-httpapi-idempotency-key-header/ */
public record IdempotencyKey(Secret value) {

    public static final String HEADER = "Idempotency-Key";

    private static final int LONGEST = 255;
    private static final int UUID_LENGTH = 36;

    /** The draft asks for a structured field's string (RFC 8941, section 3.3.3). Most clients leave out the quotes. */
    private static final Pattern QUOTED = Pattern.compile("\"((?:[^\"\\\\]|\\\\[\"\\\\])*+)\"");

    private static final Pattern PRINTABLE = Pattern.compile("[ -~]{1," + LONGEST + "}");

    public static Optional<IdempotencyKey> in(MultiMap headers) {
        List<IdempotencyKey> given = headers.getAll(HEADER).stream()
                .map(IdempotencyKey::parse)
                .distinct()
                .toList();
        if (given.size() > 1) {
            throw ApiException.invalid(HEADER, "is given twice, with different values");
        }
        return given.stream().findFirst();
    }

    /** Whether it can stand in for a credential. */
    public boolean isAsLongAsAUuid() {
        return value.reveal().length() >= UUID_LENGTH;
    }

    private static IdempotencyKey parse(String header) {
        String text = header.strip();
        if (text.startsWith("\"")) {
            Matcher quoted = QUOTED.matcher(text);
            if (!quoted.matches()) {
                throw ApiException.invalid(HEADER, "must be one value, with or without double quotes around it");
            }
            text = quoted.group(1).replaceAll("\\\\(.)", "$1");
        }
        if (!PRINTABLE.matcher(text).matches()) {
            throw ApiException.invalid(
                    HEADER, "must have 1 to " + LONGEST + " printable ASCII characters, such as a UUID");
        }
        return new IdempotencyKey(new Secret(text));
    }
}
