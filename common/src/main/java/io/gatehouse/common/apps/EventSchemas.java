package io.gatehouse.common.apps;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.networknt.schema.Schema;
import com.networknt.schema.SchemaException;
import com.networknt.schema.SchemaLocation;
import com.networknt.schema.SchemaRegistry;
import com.networknt.schema.SpecificationVersion;

/** Keeps a broken schema, or an example that contradicts its schema, from being shown to partners. */
final class EventSchemas {

    private static final SpecificationVersion USUAL = SpecificationVersion.DRAFT_2020_12;

    private EventSchemas() {}

    /** The registry knows the standard dialects, and fetches nothing. */
    static void requireSound(Catalog.EventType type) {
        ObjectNode given = type.schema();
        if (given == null) {
            return;
        }
        SchemaRegistry registry = SchemaRegistry.withDefaultDialect(USUAL);
        String unusable = "the schema of " + type.name() + " is not a JSON Schema that stands alone";
        try {
            String dialect = given.path("$schema").asText(USUAL.getDialectId());
            requireFit(given, registry.getSchema(SchemaLocation.of(dialect)), unusable);
            Schema schema = registry.getSchema(given);
            schema.initializeValidators();
            if (type.example() != null) {
                requireFit(type.example(), schema, "the example of " + type.name() + " does not fit its schema");
            }
        } catch (SchemaException broken) {
            throw new IllegalArgumentException(unusable + ": " + broken.getMessage(), broken);
        }
    }

    private static void requireFit(JsonNode value, Schema schema, String complaint) {
        var faults = schema.validate(value);
        if (!faults.isEmpty()) {
            throw new IllegalArgumentException(complaint + ": " + faults.get(0));
        }
    }
}
