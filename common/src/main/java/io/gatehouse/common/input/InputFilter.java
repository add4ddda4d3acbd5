package io.gatehouse.common.input;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import io.vertx.core.MultiMap;
import io.vertx.ext.web.RoutingContext;
import jakarta.ws.rs.container.ResourceInfo;
import jakarta.ws.rs.ext.Provider;
import jakarta.ws.rs.ext.ReaderInterceptor;
import jakarta.ws.rs.ext.ReaderInterceptorContext;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.lang.reflect.Method;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.eclipse.microprofile.openapi.annotations.Operation;
import org.jboss.resteasy.reactive.server.ServerRequestFilter;
import org.jboss.resteasy.reactive.server.spi.ResteasyReactiveContainerRequestContext;
import org.jspecify.annotations.Nullable;

/**
 * Holds every operation of the public API to {@link FieldNames}, before its method sees the request. A method that
 * takes its body as bytes or as a stream must apply the rule to that body itself.
 */
public class InputFilter {

    private static final String CALL = Call.class.getName();

    private final Map<Method, OperationInput> operations = new ConcurrentHashMap<>();

    private record Call(OperationInput operation, FieldNames names) {}

    @ServerRequestFilter
    public void check(ResteasyReactiveContainerRequestContext context, ResourceInfo resource, RoutingContext routing) {
        Method method = resource.getResourceMethod();
        if (!method.isAnnotationPresent(Operation.class) || mustIgnoreTheUnknown(routing.normalizedPath())) {
            return;
        }
        Call call = new Call(operations.computeIfAbsent(method, OperationInput::of), FieldNames.of(routing.request()));
        context.setProperty(CALL, call);
        checkQuery(routing.queryParams(), call);
        if (!call.operation().takesBody() && UnwantedBody.isIn(routing.request())) {
            context.suspend();
            UnwantedBody.report(routing.request()).subscribe().with(read -> context.resume(), context::resume);
        }
    }

    /** By RFC 6749 (sections 3.1, 3.2 and 4.1.2), or because the caller is one of our services, of any release. */
    private static boolean mustIgnoreTheUnknown(String path) {
        return path.startsWith("/oauth/") || path.startsWith("/api/auth/callback") || path.startsWith("/internal/");
    }

    private static void checkQuery(MultiMap query, Call call) {
        Map<String, String> known = call.names().read(query, call.operation().query());
        query.setAll(known);
    }

    /** Hands Quarkus the body with each field under its own name. */
    @Provider
    public static class Body implements ReaderInterceptor {

        private final ObjectMapper mapper;

        Body(ObjectMapper mapper) {
            this.mapper = mapper;
        }

        @Override
        public Object aroundReadFrom(ReaderInterceptorContext context) throws IOException {
            if (context.getProperty(CALL) instanceof Call call) {
                Class<?> type = recordOf(context.getType(), call.operation());
                if (type != null) {
                    JsonNode json =
                            JsonInput.read(mapper, context.getInputStream().readAllBytes(), type, call.names());
                    context.setInputStream(new ByteArrayInputStream(
                            json.isMissingNode() ? new byte[0] : mapper.writeValueAsBytes(json)));
                }
            }
            return context.proceed();
        }

        private static @Nullable Class<?> recordOf(Class<?> taken, OperationInput operation) {
            if (JsonNode.class.isAssignableFrom(taken)) {
                return operation.describedBody();
            }
            return taken.isRecord() ? taken : null;
        }
    }
}
