package io.gatehouse.gateway.account.signin;

import static org.assertj.core.api.Assertions.assertThat;

import net.jqwik.api.Arbitraries;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.Provide;

class LocalPathPropertiesTest {

    /** A browser drops tabs and line breaks from a URL, and reads a backslash as a slash. */
    @Property(seed = "1", tries = 5_000)
    void noAcceptedTargetLeavesTheSite(@ForAll("targets") String target) {
        LocalPath.parse(target).ifPresent(path -> {
            assertThat(path.value().replaceAll("[\t\r\n]", "").replace('\\', '/'))
                    .startsWith("/")
                    .doesNotStartWith("//");
            assertThat(path.value()).matches("[!-~]+");
        });
    }

    @Provide
    Arbitrary<String> targets() {
        return Arbitraries.of("/", "/", "\\", "\t", "\n", " ", "https:", "other.example", "é", "\u2028", "%2f", "?")
                .list()
                .ofMaxSize(5)
                .map(pieces -> String.join("", pieces));
    }
}
