package io.gatehouse.common.errors;

import static java.util.Objects.requireNonNullElse;

import com.fasterxml.jackson.annotation.JsonValue;
import com.fasterxml.jackson.core.JsonLocation;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.exc.InputCoercionException;
import com.fasterxml.jackson.core.exc.StreamConstraintsException;
import com.fasterxml.jackson.databind.JsonMappingException;
import com.fasterxml.jackson.databind.exc.InvalidDefinitionException;
import com.fasterxml.jackson.databind.exc.InvalidNullException;
import com.fasterxml.jackson.databind.exc.MismatchedInputException;
import java.time.Instant;
import java.util.Arrays;
import java.util.Collection;
import java.util.Locale;
import java.util.Map;
import java.util.UUID;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** Puts Jackson's complaints in the caller's terms: a field and what it should be, with no Java names and no values. */
final class JsonFaults {

    private static final Map<Class<?>, String> EXPECTATIONS = Map.of(
            String.class, "text",
            Boolean.class, "true or false",
            Integer.class, "a whole number",
            Long.class, "a whole number",
            UUID.class, "a UUID",
            Instant.class, "an ISO 8601 time, such as 2030-01-31T12:00:00Z");

    private static final Pattern REPEATED_KEY = Pattern.compile("(?s)Duplicate field ('[^']{0,100}'?)");

    private JsonFaults() {}

    /** Null when the fault lies with our types, and not with the input. */
    static @Nullable ApiException explain(JsonProcessingException fault) {
        if (fault instanceof InvalidDefinitionException) {
            return null;
        }
        if (!(fault instanceof JsonMappingException mapping)) {
            return syntax(fault);
        }
        String field = fieldOf(mapping);
        if (mapping.getCause() instanceof InputCoercionException) {
            return ApiException.invalid(field, "is out of range");
        }
        if (mapping.getCause() instanceof JsonProcessingException cause) {
            return syntax(cause);
        }
        if (mapping.getCause() instanceof IllegalArgumentException rule) {
            return ApiException.invalid(field, requireNonNullElse(rule.getMessage(), "is not valid"));
        }
        if (mapping instanceof InvalidNullException) {
            return ApiException.invalid(field, "must not be null");
        }
        if (mapping instanceof MismatchedInputException mismatch) {
            return ApiException.invalid(field, "must be " + expectation(mismatch.getTargetType()));
        }
        return mapping.getCause() instanceof ApiException refusal ? refusal : null;
    }

    private static ApiException syntax(JsonProcessingException fault) {
        String complaint = requireNonNullElse(fault.getOriginalMessage(), "");
        if (fault instanceof StreamConstraintsException) {
            return ApiException.badRequest(
                    "invalid_json", "The JSON is past a limit: " + complaint.replaceAll(", from `.*`", "") + ".");
        }
        JsonLocation at = fault.getLocation();
        String where = at == null ? "" : " at line %d, column %d".formatted(at.getLineNr(), at.getColumnNr());
        Matcher repeated = REPEATED_KEY.matcher(complaint);
        String what = repeated.lookingAt() ? "repeats the key " + repeated.group(1) : "is not valid JSON";
        return ApiException.badRequest("invalid_json", "The body " + what + where + ".");
    }

    private static String fieldOf(JsonMappingException fault) {
        String path = fault.getPath().stream()
                .map(step -> step.getFieldName() == null ? "[" + step.getIndex() + "]" : "." + step.getFieldName())
                .collect(Collectors.joining());
        return path.startsWith(".") ? path.substring(1) : "body" + path;
    }

    private static String expectation(@Nullable Class<?> type) {
        if (type == null) {
            return "of another type";
        }
        if (type.isEnum()) {
            return Arrays.stream(type.getEnumConstants())
                    .map(constant -> constant.toString().toLowerCase(Locale.ROOT))
                    .collect(Collectors.joining(", ", "one of: ", ""));
        }
        if (Collection.class.isAssignableFrom(type)) {
            return "a list";
        }
        boolean wrapsText =
                Arrays.stream(type.getDeclaredFields()).anyMatch(it -> it.isAnnotationPresent(JsonValue.class));
        return wrapsText ? "text" : EXPECTATIONS.getOrDefault(type, "a JSON object");
    }
}
