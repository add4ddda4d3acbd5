package io.gatehouse.common.input;

import com.fasterxml.jackson.annotation.JsonProperty;
import com.fasterxml.jackson.annotation.JsonUnwrapped;
import com.fasterxml.jackson.databind.JavaType;
import com.fasterxml.jackson.databind.type.TypeFactory;
import java.lang.reflect.RecordComponent;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.Map;

/** The fields that a record has on the wire, with their types. */
public final class RecordFields {

    private static final ClassValue<Map<String, JavaType>> BY_RECORD = new ClassValue<>() {
        @Override
        protected Map<String, JavaType> computeValue(Class<?> type) {
            Map<String, JavaType> fields = new LinkedHashMap<>();
            for (RecordComponent component : type.getRecordComponents()) {
                if (component.getAccessor().isAnnotationPresent(JsonUnwrapped.class)) {
                    fields.putAll(of(component.getType()));
                } else {
                    fields.put(
                            nameOf(component), TypeFactory.defaultInstance().constructType(component.getGenericType()));
                }
            }
            return Collections.unmodifiableMap(fields);
        }
    };

    private RecordFields() {}

    public static Map<String, JavaType> of(Class<?> record) {
        return BY_RECORD.get(record);
    }

    private static String nameOf(RecordComponent component) {
        JsonProperty renamed = component.getAccessor().getAnnotation(JsonProperty.class);
        return renamed == null || renamed.value().isEmpty() ? component.getName() : renamed.value();
    }
}
