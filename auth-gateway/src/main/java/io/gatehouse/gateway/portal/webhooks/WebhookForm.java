package io.gatehouse.gateway.portal.webhooks;

import io.gatehouse.common.errors.ApiException;
import io.gatehouse.gateway.portal.page.Forms;
import io.gatehouse.gateway.portal.page.SchemaForm;
import io.vertx.core.MultiMap;
import io.vertx.core.json.JsonObject;
import java.util.List;

/** Reads a webhook's form. Its headers cannot be shown again, so an empty box keeps them. */
final class WebhookForm {
    private WebhookForm() {}

    static JsonObject toJson(MultiMap form) {
        JsonObject fields = SchemaForm.toJson("WebhookFields", form);
        List<String> headers = Forms.lines(form.get("headerLines"));
        if (!headers.isEmpty() || form.contains("removeHeaders")) {
            fields.put("headers", headersIn(headers));
        }
        return fields;
    }

    private static JsonObject headersIn(List<String> lines) {
        JsonObject headers = new JsonObject();
        for (String line : lines) {
            String[] parts = line.split(":", 2);
            if (parts.length < 2) {
                throw ApiException.invalid("headers", "must be written one on each line, as Name: value");
            }
            String name = parts[0].strip();
            if (headers.containsKey(name)) {
                throw ApiException.invalid("headers", "must not name a header twice");
            }
            headers.put(name, parts[1].strip());
        }
        return headers;
    }
}
