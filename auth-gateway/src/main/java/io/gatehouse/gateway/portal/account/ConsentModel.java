package io.gatehouse.gateway.portal.account;

import static java.util.Objects.requireNonNullElse;

import java.net.URI;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What the consent page shows.
 *
 * @param path under which it is answered
 * @param meantFor named only to an operator, who alone can open someone else's request
 * @param returnUrl where the user goes afterwards, as far as that is known
 */
public record ConsentModel(
        String path,
        AskingApp app,
        List<Stakes.Group> stakes,
        String status,
        @Nullable String meantFor,
        @Nullable String returnUrl) {

    /** The part of the address that a user can judge. */
    public @Nullable String destination() {
        if (returnUrl == null) {
            return null;
        }
        URI url = URI.create(returnUrl);
        return url.getScheme().matches("https?")
                ? requireNonNullElse(url.getHost(), url.getAuthority())
                : "an app on this device";
    }
}
