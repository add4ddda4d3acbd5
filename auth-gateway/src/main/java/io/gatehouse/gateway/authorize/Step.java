package io.gatehouse.gateway.authorize;

import io.gatehouse.common.apps.Rights;
import io.gatehouse.common.ids.AppId;
import org.jspecify.annotations.Nullable;

/** What comes next for the user's browser. */
public sealed interface Step {

    /** Back to the app, with a code or an error. */
    record Return(String url) implements Step {}

    /** With {@code again}, the user's server should ask for the password even if it knows the browser. */
    record SignIn(String appName, @Nullable String loginHint, boolean again) implements Step {}

    record Consent(AppId app, Rights rights, String redirectUri) implements Step {}
}
