package io.gatehouse.system.compatibility;

import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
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
            Index classes = Index.of(folders(checkout.resolve(service + "/target/classes")));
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

    /** Jandex reads the class files of a folder, but not those of its subfolders. */
    private static File[] folders(Path root) throws IOException {
        try (Stream<Path> paths = Files.walk(root)) {
            return paths.filter(Files::isDirectory).map(Path::toFile).toArray(File[]::new);
        }
    }
}
