package io.gatehouse.gateway.authorize;

import io.gatehouse.common.errors.ApiException;
import io.gatehouse.gateway.http.Form;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** The parameters of an authorization request. One with no value counts as absent (RFC 6749, section 3.1). */
record Parameters(Form form) {

    static Parameters parse(String query) {
        return new Parameters(Form.parse(query, "invalid_request"));
    }

    Optional<String> get(String name) {
        List<String> values = form.fields().getOrDefault(name, List.of());
        if (values.size() > 1) {
            throw ApiException.invalid(name, "must be sent once");
        }
        return first(name);
    }

    String require(String name) {
        return get(name).orElseThrow(() -> ApiException.invalid(name, "is missing"));
    }

    /** Refuses nothing, for the answer that tells of a fault in the others. */
    Optional<String> first(String name) {
        return Optional.ofNullable(form.first(name)).filter(value -> !value.isEmpty());
    }

    Map<String, List<String>> only(String... names) {
        return Stream.of(names)
                .filter(name -> get(name).isPresent())
                .collect(Collectors.toMap(name -> name, name -> List.of(require(name))));
    }
}
