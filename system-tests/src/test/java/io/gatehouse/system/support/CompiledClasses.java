package io.gatehouse.system.support;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.Stream;
import org.jboss.jandex.Index;
import org.jboss.jandex.Indexer;

/** The annotations and signatures of modules that Maven has compiled. */
public final class CompiledClasses {
    private CompiledClasses() {}

    public static Index index(Path checkout, String... modules) throws IOException {
        var indexer = new Indexer();
        for (String module : modules) {
            try (Stream<Path> files = Files.walk(checkout.resolve(module + "/target/classes"))) {
                for (Path file : files.filter(path -> path.toString().endsWith(".class"))
                        .sorted()
                        .toList()) {
                    try (var bytes = Files.newInputStream(file)) {
                        indexer.index(bytes);
                    }
                }
            }
        }
        return indexer.complete();
    }
}
