package io.gatehouse.system.compatibility;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.dataformat.yaml.YAMLMapper;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;

/** The files that state a part of the contract. A release keeps a copy of each. */
enum ContractFile {
    CORE_API("auth-gateway/src/main/resources/docs/openapi.json"),
    SOCIAL_API("social-service/src/main/resources/META-INF/resources/openapi.json"),
    TOPICS("docs/asyncapi.yaml"),
    CATALOG("common/src/main/resources/catalog.json"),
    HELM_VALUES("deploy/helm/values.schema.json");

    /** The messages that users send to us. We send the others. */
    private static final Set<String> INBOUND = Set.of("structured", "binary");

    final String path;

    ContractFile(String path) {
        this.path = path;
    }

    JsonNode read(Path checkout) throws IOException {
        return (path.endsWith(".yaml") ? new YAMLMapper() : new ObjectMapper())
                .readTree(checkout.resolve(path).toFile());
    }

    List<String> breaks(JsonNode released, JsonNode now) {
        List<String> breaks = new ArrayList<>(contractOf(released).breaksIn(contractOf(now)));
        if (this == CORE_API || this == SOCIAL_API) {
            breaks.addAll(OpenApiChanges.incompatible(released, now));
        }
        return breaks;
    }

    private Contract contractOf(JsonNode document) {
        return Contract.of(
                switch (this) {
                    case CORE_API, SOCIAL_API -> OpenApiChanges.fieldsOf(document);
                    case TOPICS ->
                        document.path("channels").valueStream().flatMap(channel -> messagesOf(document, channel));
                    case CATALOG ->
                        document.propertyStream().flatMap(kind -> entriesOf(kind.getKey(), kind.getValue()));
                    case HELM_VALUES -> new SchemaFields(document, "values", document).fields();
                });
    }

    private static Stream<String> messagesOf(JsonNode document, JsonNode channel) {
        return channel.path("messages")
                .propertyStream()
                .flatMap(message -> Stream.of("headers", "payload").flatMap(part -> {
                    String name = channel.path("address").asText() + " " + message.getKey() + " " + part;
                    var schema =
                            new SchemaFields(document, name, message.getValue().path(part));
                    Stream<String> required = schema.required()
                            .map(field -> INBOUND.contains(message.getKey())
                                    ? Contract.requires(field)
                                    : field + " is always there");
                    return Stream.concat(schema.fields(), required);
                }));
    }

    private static Stream<String> entriesOf(String kind, JsonNode entries) {
        return entries.valueStream().flatMap(entry -> {
            String name = kind + " " + entry.path("name").asText();
            Stream<String> granted = entry.propertyStream()
                    .filter(flag -> flag.getValue().booleanValue())
                    .map(flag -> name + " " + flag.getKey());
            return Stream.concat(Stream.of(name), granted);
        });
    }
}
