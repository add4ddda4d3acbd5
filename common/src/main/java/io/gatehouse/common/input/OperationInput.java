package io.gatehouse.common.input;

import io.vertx.core.http.HttpServerRequest;
import jakarta.ws.rs.BeanParam;
import jakarta.ws.rs.QueryParam;
import java.lang.reflect.AnnotatedElement;
import java.lang.reflect.Method;
import java.lang.reflect.Parameter;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.eclipse.microprofile.openapi.annotations.parameters.RequestBody;
import org.jboss.resteasy.reactive.RestPath;
import org.jboss.resteasy.reactive.RestQuery;
import org.jspecify.annotations.Nullable;

/**
 * What a resource method takes, read from the annotations that also make its OpenAPI operation.
 *
 * @param describedBody the record that describes a body which the method takes in a looser form
 */
record OperationInput(
        List<String> query, boolean takesBody, @Nullable Class<?> describedBody) {

    static OperationInput of(Method method) {
        RequestBody described = method.getAnnotation(RequestBody.class);
        return new OperationInput(
                Stream.of(method.getParameters())
                        .flatMap(OperationInput::queryOf)
                        .toList(),
                described != null || !Stream.of(method.getParameters()).allMatch(OperationInput::needsNoBody),
                described == null ? null : recordIn(described).orElse(null));
    }

    private static Stream<String> queryOf(Parameter parameter) {
        return parameter.isAnnotationPresent(BeanParam.class)
                ? Stream.of(parameter.getType().getDeclaredFields()).flatMap(field -> queryOf(field, field.getName()))
                : queryOf(parameter, parameter.getName());
    }

    private static Stream<String> queryOf(AnnotatedElement element, String javaName) {
        return Stream.concat(
                Stream.ofNullable(element.getAnnotation(QueryParam.class)).map(QueryParam::value),
                Stream.ofNullable(element.getAnnotation(RestQuery.class))
                        .map(query -> query.value().isEmpty() ? javaName : query.value()));
    }

    private static boolean needsNoBody(Parameter parameter) {
        return parameter.isAnnotationPresent(RestPath.class)
                || parameter.getType() == HttpServerRequest.class
                || queryOf(parameter).findAny().isPresent();
    }

    private static Optional<Class<?>> recordIn(RequestBody body) {
        return Stream.of(body.content())
                .<Class<?>>flatMap(content -> Stream.concat(
                        Stream.of(content.schema().implementation()),
                        Stream.of(content.schema().allOf())))
                .filter(Class::isRecord)
                .findFirst();
    }
}
