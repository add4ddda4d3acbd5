package io.gatehouse.webhook.subscriptions;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.gatehouse.common.api.Codec;
import io.gatehouse.common.errors.ApiException;
import io.gatehouse.common.errors.Failures;
import java.lang.reflect.RecordComponent;
import java.util.List;
import java.util.stream.Stream;

/** A request's fields, with the names of those that it gave: a null clears an option, and its absence keeps it. */
record WebhookPatch(WebhookFields fields, List<String> given) {

    private static final List<String> NAMES = Stream.of(WebhookFields.class, WebhookOptions.class)
            .flatMap(type -> Stream.of(type.getRecordComponents()))
            .filter(component -> component.getType() != WebhookOptions.class)
            .map(RecordComponent::getName)
            .sorted()
            .toList();

    WebhookPatch {
        if (given.contains("active") && fields.active() == null) {
            throw ApiException.invalid("active", "is required");
        }
    }

    static WebhookPatch read(ObjectNode body, ObjectMapper mapper) {

        // Jackson would take a field named after the unwrapped component for that component.
        ObjectNode known = body.deepCopy().retain(NAMES);
        try {
            return new WebhookPatch(
                    mapper.treeToValue(known, WebhookFields.class),
                    NAMES.stream().filter(known::has).toList());
        } catch (JsonProcessingException malformed) {
            throw Failures.explain(malformed);
        }
    }

    /** What the webhook has after this change. Its URL, events and state are null unless they change. */
    WebhookFields over(WebhookOptions held, Codec codec) {
        ObjectNode options = codec.tree(held).remove(given).setAll(codec.tree(fields.options()));
        return new WebhookFields(
                fields.url(),
                fields.events(),
                codec.read(options, WebhookOptions.class),
                fields.active(),
                fields.headers(),
                fields.signing(),
                fields.secret());
    }
}
