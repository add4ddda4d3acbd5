package io.gatehouse.system.openapi;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.IOException;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/** Makes an OpenAPI document from the services' resources and the gateway's route table. */
final class Generator {

    private static final List<String> BEHIND_LISTED_ROUTES =
            List.of("registry-service", "token-service", "webhook-service");
    private static final Pattern API_PATH = Pattern.compile("/(api|oauth|protocol|users)/.*");
    private static final Pattern ACTION_PATH =
            Pattern.compile("/protocol/apps/\\{appId}/actions/(\\w+)s(/\\{id})?/?(\\w*)");

    private final RouteTable routes;
    private final ObjectNode document = Trees.yaml("/openapi/base.yaml");
    private final ObjectNode action = (ObjectNode) document.remove("x-action");
    private final Schemas schemas = Schemas.of(document.at("/components/schemas"));
    private final Map<String, Endpoint> endpoints = new LinkedHashMap<>();

    private Generator(RouteTable routes) {
        this.routes = routes;
    }

    /** What the gateway answers itself, and each of its listed routes. So no internal route can be in it. */
    static ObjectNode core(RouteTable routes) throws IOException {
        var generator = new Generator(routes);
        Endpoint.allIn(generator.document).forEach(generator::addIfListed);
        for (String service : BEHIND_LISTED_ROUTES) {
            generator.scan(service).forEach(generator::addIfListed);
        }
        generator.scan("auth-gateway").forEach(generator::addOwn);
        routes.listed().forEach(generator::addIfAction);
        generator.requireEveryListedRoute();
        return generator.finish();
    }

    /** The part of a service behind guarded routes. */
    static ObjectNode part(String service, RouteTable routes) throws IOException {
        var generator = new Generator(routes);
        generator.scan(service).forEach(generator::addGuarded);
        return generator.finish();
    }

    private List<Endpoint> scan(String service) throws IOException {
        Scan scan = Scan.of(service);
        schemas.add(scan.schemas());
        return scan.endpoints();
    }

    private void addIfListed(Endpoint endpoint) {
        routes.listing(endpoint).ifPresent(route -> {
            Security.describe(endpoint, route.access());
            endpoints.putIfAbsent(endpoint.shape(), endpoint.movedTo(route.path()));
        });
    }

    private void addOwn(Endpoint endpoint) {
        Security.complete(endpoint);
        endpoints.put(endpoint.shape(), endpoint);
    }

    private void addGuarded(Endpoint endpoint) {
        RouteTable.Route route = routes.guarding(endpoint)
                .orElseThrow(() -> new AssertionError("No guarded route leads to " + endpoint.shape()));
        Security.describe(endpoint, route.access());
        endpoint.operation().withArrayProperty("parameters").add(Trees.reference("parameters", "ActingUser"));
        endpoints.put(endpoint.shape(), endpoint);
    }

    /** An action has no resource of ours. {@code /circles/{id}/join} becomes "Join a circle". */
    private void addIfAction(RouteTable.Route route) {
        Matcher path = ACTION_PATH.matcher(route.path());
        if (!path.matches()) {
            return;
        }
        String verb = switch (path.group(3)) {
            case "" -> path.group(2) == null ? "Create" : "Update";
            case "messages" -> "Message";
            default -> capitalised(path.group(3));
        };
        String thing = path.group(1);
        var endpoint = new Endpoint(route.method(), route.path(), action.deepCopy());
        endpoint.operation()
                .put("operationId", "protocol" + verb + capitalised(thing))
                .put("summary", verb + (thing.matches("[aeiou].*") ? " an " : " a ") + thing + ", for a user");
        endpoint.placeholders()
                .forEach(name -> endpoint.operation()
                        .withArrayProperty("parameters")
                        .addObject()
                        .put("name", name)
                        .put("in", "path")
                        .put("description", "The id that the platform's own service gave the " + thing + ".")
                        .put("required", true)
                        .putObject("schema")
                        .put("type", "string"));
        addIfListed(endpoint);
    }

    private void requireEveryListedRoute() {
        assertThat(routes.listed())
                .filteredOn(route -> API_PATH.matcher(route.path()).matches())
                .map(RouteTable.Route::name)
                .filteredOn(name -> !endpoints.containsKey(Endpoint.shapeOf(name)))
                .as("Routes whose resource method has no @Operation with an operationId")
                .isEmpty();
    }

    private ObjectNode finish() {
        ObjectNode paths = document.putObject("paths");
        ObjectNode components = document.withObjectProperty("components");
        ObjectNode refusals = Trees.object();
        endpoints.values().stream()
                .sorted(Comparator.comparing(Endpoint::path).thenComparing(Endpoint::method))
                .forEach(endpoint -> {
                    settleBody(endpoint.operation());
                    Refusal.addAll(endpoint, refusals);
                    if (endpoint.takesIdempotencyKey()) {
                        endpoint.operation()
                                .withArrayProperty("parameters")
                                .add(Trees.reference("parameters", "IdempotencyKey"));
                    }
                    paths.withObjectProperty(endpoint.path())
                            .set(endpoint.method().toLowerCase(Locale.ROOT), endpoint.operation());
                });
        components.set("responses", Trees.sorted(refusals));
        components.set("schemas", schemas.usedBy(document));
        Set<JsonNode> tags =
                paths.findValues("tags").stream().flatMap(JsonNode::valueStream).collect(Collectors.toSet());
        document.withArrayProperty("tags").removeIf(tag -> !tags.contains(tag.get("name")));
        return document;
    }

    /** The gateway takes a missing JSON body as an empty object. */
    private void settleBody(ObjectNode operation) {
        if (operation.get("requestBody") instanceof ObjectNode body) {
            JsonNode json = body.at("/content/application~1json");
            body.put("required", json.isMissingNode() || schemas.hasRequiredFields(json));
        }
    }

    private static String capitalised(String word) {
        return Character.toUpperCase(word.charAt(0)) + word.substring(1);
    }
}
