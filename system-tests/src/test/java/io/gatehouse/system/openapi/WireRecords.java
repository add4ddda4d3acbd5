package io.gatehouse.system.openapi;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.Optional;
import java.util.stream.Stream;
import org.jboss.jandex.AnnotationInstance;
import org.jboss.jandex.AnnotationValue;
import org.jboss.jandex.ClassInfo;
import org.jboss.jandex.DotName;
import org.jboss.jandex.FieldInfo;
import org.jboss.jandex.Index;

/** What a record's components say of an answer: one that is not {@code @Nullable} is always there. */
record WireRecords(Index classes) {

    private static final String NULLABLE = "org.jspecify.annotations.Nullable";
    private static final String SCHEMA = "org.eclipse.microprofile.openapi.annotations.media.Schema";
    private static final String JSON_INCLUDE = "com.fasterxml.jackson.annotation.JsonInclude";
    private static final String JSON_UNWRAPPED = "com.fasterxml.jackson.annotation.JsonUnwrapped";
    private static final String JSON_PROPERTY = "com.fasterxml.jackson.annotation.JsonProperty";

    ObjectNode asWritten(String name, ObjectNode scanned) {
        ObjectNode schema = scanned.deepCopy();
        if (schema.has("properties")) {
            recordOf(name, schema.get("properties")).ifPresent(type -> requirePresent(type, schema));
        }
        return schema;
    }

    private void requirePresent(ClassInfo type, ObjectNode schema) {
        boolean writesNulls =
                valueOf(type.declaredAnnotation(JSON_INCLUDE), "value").equals(Optional.of("ALWAYS"));
        var required = schema.putArray("required");
        schema.get("properties").forEachEntry((name, property) -> {
            FieldInfo field = fieldOf(type, name).orElseThrow();
            boolean nullable = field.type().hasAnnotation(DotName.createSimple(NULLABLE));
            if (!nullable || writesNulls) {
                required.add(name);
            }
            if (nullable && writesNulls && !property.path("type").isArray()) {
                allowNull((ObjectNode) property);
            }
            if (!writesNulls && !field.declaringClass().equals(type)) {
                forbidNull((ObjectNode) property);
            }
        });
    }

    /** An unwrapped record may serve requests too, where a null has a meaning. */
    private static void forbidNull(ObjectNode property) {
        if (property.path("type").isArray()) {
            property.set("type", property.get("type").get(0));
        } else if (property.has("anyOf")) {
            property.setAll((ObjectNode) property.remove("anyOf").get(0));
        }
    }

    /** The description stays with the property, where readers and generators look for it. */
    private static void allowNull(ObjectNode property) {
        ObjectNode value = property.deepCopy().without("description");
        property.retain("description").putArray("anyOf").add(value).addObject().put("type", "null");
    }

    /** The schema of a generic record has the names of its arguments appended. */
    private Optional<ClassInfo> recordOf(String name, JsonNode properties) {
        return classes.getKnownClasses().stream()
                .filter(ClassInfo::isRecord)
                .filter(type ->
                        type.typeParameters().isEmpty() ? name.equals(nameOf(type)) : name.startsWith(nameOf(type)))
                .filter(type -> properties
                        .propertyStream()
                        .allMatch(property -> fieldOf(type, property.getKey()).isPresent()))
                .findFirst();
    }

    private static String nameOf(ClassInfo type) {
        return valueOf(type.declaredAnnotation(SCHEMA), "name").orElse(type.simpleName());
    }

    private Stream<FieldInfo> fieldsOf(ClassInfo type) {
        return type.fields().stream()
                .flatMap(field -> field.hasDeclaredAnnotation(JSON_UNWRAPPED)
                        ? fieldsOf(classes.getClassByName(field.type().name()))
                        : Stream.of(field));
    }

    private Optional<FieldInfo> fieldOf(ClassInfo type, String property) {
        return fieldsOf(type)
                .filter(field -> valueOf(field.declaredAnnotation(JSON_PROPERTY), "value")
                        .map(property::equals)
                        .orElse(field.name().equalsIgnoreCase(property.replace("_", ""))))
                .findFirst();
    }

    private static Optional<String> valueOf(AnnotationInstance annotation, String element) {
        return Optional.ofNullable(annotation)
                .map(found -> found.value(element))
                .map(AnnotationValue::asString);
    }
}
