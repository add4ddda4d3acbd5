package io.gatehouse.system.compatibility;

import io.gatehouse.system.support.CompiledClasses;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jboss.jandex.Index;
import org.jboss.jandex.MethodInfo;

/** The method and path of every REST resource in the services' compiled classes, public or not. */
final class Resources {
    private static final String JAX_RS = "jakarta.ws.rs.";

    private Resources() {}

    static Stream<String> of(Path checkout) throws IOException {
        List<String> lines = new ArrayList<>();
        for (String service :
                List.of("auth-gateway", "registry-service", "social-service", "token-service", "webhook-service")) {
            Index classes = CompiledClasses.index(checkout, service);
            for (String verb : List.of("GET", "POST", "PUT", "PATCH", "DELETE")) {
                classes.getAnnotations(JAX_RS + verb)
                        .forEach(found -> lines.add(service + " " + verb + " "
                                + pathOf(found.target().asMethod())));
            }
        }
        return lines.stream();
    }

    private static String pathOf(MethodInfo method) {
        return Stream.of(
                        method.declaringClass().declaredAnnotation(JAX_RS + "Path"),
                        method.declaredAnnotation(JAX_RS + "Path"))
                .filter(Objects::nonNull)
                .map(path -> "/" + path.value().asString())
                .collect(Collectors.joining())
                .replaceAll("/+", "/")
                .replaceAll("\\{[^/]*}", "{}");
    }
}
