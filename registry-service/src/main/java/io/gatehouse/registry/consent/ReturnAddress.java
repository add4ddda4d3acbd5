package io.gatehouse.registry.consent;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.gatehouse.common.oauth.RedirectUris;
import io.gatehouse.registry.apps.App;
import jakarta.persistence.Embeddable;
import java.net.URLEncoder;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Where a user goes once they have answered a consent request. */
@Embeddable
public record ReturnAddress(String redirectUri, @Nullable String state) {

    void requireOf(App app) {
        app.client().addresses().require("redirectUri", redirectUri);
    }

    /** Empty until the request is answered, and if the app has since given the address up. */
    Optional<String> after(ConsentView request, App app) {
        boolean approved = request.status() == ConsentStatus.APPROVED;
        if (!(approved || request.status() == ConsentStatus.REJECTED)
                || !app.client().addresses().include(redirectUri)) {
            return Optional.empty();
        }
        return Optional.of(RedirectUris.withQuery(
                redirectUri,
                "consent_request_id=" + request.requestId()
                        + (approved ? "&status=approved" : "&status=rejected&error=access_denied")
                        + (state == null ? "" : "&state=" + URLEncoder.encode(state, UTF_8))));
    }
}
