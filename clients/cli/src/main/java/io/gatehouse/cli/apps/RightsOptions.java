package io.gatehouse.cli.apps;

import io.gatehouse.cli.platform.Body;
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The scopes and capabilities of an app or a key. */
public final class RightsOptions {

    @Option(names = "--scopes", split = ",", paramLabel = "SCOPE", description = "Such as protocol.read.")
    @Nullable
    List<String> scopes;

    @Option(names = "--capabilities", split = ",", paramLabel = "CAPABILITY", description = "Such as app.read.")
    @Nullable
    List<String> capabilities;

    public Body body() {
        return new Body().with("scopes", named(scopes)).with("capabilities", named(capabilities));
    }

    /** So {@code --scopes ""} means none. */
    private static @Nullable List<String> named(@Nullable List<String> typed) {
        return typed == null
                ? null
                : typed.stream()
                        .map(String::strip)
                        .filter(name -> !name.isEmpty())
                        .toList();
    }
}
