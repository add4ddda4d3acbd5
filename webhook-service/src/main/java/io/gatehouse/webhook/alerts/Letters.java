package io.gatehouse.webhook.alerts;

import io.gatehouse.common.ids.AppId;
import io.gatehouse.common.keys.CompromisedLine;
import io.gatehouse.common.keys.ExpiringKey;
import io.gatehouse.common.secrets.Secret;
import jakarta.inject.Singleton;
import java.time.temporal.ChronoUnit;
import java.util.regex.Pattern;
import org.eclipse.microprofile.config.inject.ConfigProperty;

/** Writes every mail. A subject holds nothing that a partner chose but the app's id. */
@Singleton
class Letters {

    private static final Pattern BREAKS = Pattern.compile("[\\p{Cc}\\p{Cf}\\p{Zl}\\p{Zp}]");

    private final String portal;

    Letters(@ConfigProperty(name = "gatehouse.public-url") String publicUrl) {
        this.portal = publicUrl + "/portal";
    }

    Letter confirmation(AppId app, Secret token) {
        return new Letter("Confirm your address for alerts", """
                Someone asked us to send this address alerts about the app %s: when one of its webhooks
                fails or is disabled, and when one of its keys has leaked or is about to expire.

                To get them, open this link within %d days:

                %s/alerts/confirm?token=%s

                If you do nothing, you get no alerts.
                """.formatted(
                        app, AlertAddresses.TOKEN_LIFETIME.toDays(), portal, token.reveal()));
    }

    Letter about(Trouble trouble) {
        AppId app = trouble.queue().appId();
        String state = trouble.disabled() ? "was disabled" : "is failing";
        String next = trouble.disabled()
                ? "Nothing is sent to it now. Fix the endpoint, resume the webhook, then recover what failed"
                : "Its deliveries are being tried again. If none succeeds, it will be disabled";
        return alert(app, "A webhook of %s %s".formatted(app, state), """
                The webhook to %s %s.

                Last error: %s

                %s:

                %s/apps/%s/webhooks/%s
                """.formatted(
                        trouble.host(),
                        state,
                        oneLine(trouble.error()),
                        next,
                        portal,
                        app,
                        trouble.queue().webhookId()));
    }

    Letter about(ExpiringKey key) {
        return alert(key.appId(), "A key of %s is about to expire".formatted(key.appId()), """
                The key "%s" (%s) stops working at %s.

                Rotating it keeps that time, so create a new key:

                %s/apps/%s/keys
                """.formatted(
                        oneLine(key.name()),
                        oneLine(key.hint()),
                        key.expiresAt().truncatedTo(ChronoUnit.SECONDS),
                        portal,
                        key.appId()));
    }

    Letter about(AppId app, CompromisedLine.Report leak) {
        String next = leak.replaced()
                ? "The key that replaced it still works. If your team did not rotate it, rotate that one as compromised"
                : "Get a new key";
        return alert(app, "A key of %s has leaked, and was revoked".formatted(app), """
                The key "%s" (%s) no longer works.

                %s

                %s:

                %s/apps/%s/keys

                Any webhook that was made or changed with this key, or with one before or after it in its
                rotations, is paused. Check where each one sends before you resume it.
                """.formatted(
                        oneLine(leak.name()), oneLine(leak.hint()), oneLine(leak.reason()), next, portal, app));
    }

    private Letter alert(AppId app, String subject, String body) {
        return new Letter(subject, body)
                .withPostscript("The app's owner can remove this address at %s/apps/%s/alerts".formatted(portal, app));
    }

    /** So that a partner's text cannot pass for a paragraph of ours. */
    private static String oneLine(String text) {
        return BREAKS.matcher(text).replaceAll(" ");
    }
}
