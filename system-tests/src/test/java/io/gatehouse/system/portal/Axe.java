package io.gatehouse.system.portal;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import com.microsoft.playwright.Page;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.List;

/** Checks a page's accessibility with axe-core, under all of its default rules. */
public final class Axe {
    private static final String SCRIPT = read("/axe.min.js");
    private static final String RUN = """
            axe.run({resultTypes: ["violations"], preload: false}).then(result => result.violations.flatMap(rule =>
              rule.nodes.slice(0, 5).map(node => `${rule.id}: ${node.html.slice(0, 200)} ${node.failureSummary}`)))""";

    private Axe() {}

    /** The first few places that break each rule. */
    public static List<String> violationsOn(Page page) {
        page.evaluate(SCRIPT);
        return ((List<?>) page.evaluate(RUN)).stream().map(String::valueOf).toList();
    }

    private static String read(String resource) {
        try (InputStream file = Axe.class.getResourceAsStream(resource)) {
            return new String(requireNonNull(file, resource).readAllBytes(), UTF_8);
        } catch (IOException unreadable) {
            throw new UncheckedIOException(unreadable);
        }
    }
}
