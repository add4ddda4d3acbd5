package io.gatehouse.webhook.alerts;

import io.gatehouse.common.settings.Preflight;
import io.quarkus.mailer.Mail;
import io.quarkus.mailer.reactive.ReactiveMailer;
import io.smallrye.mutiny.Uni;
import jakarta.inject.Singleton;
import java.time.Duration;
import java.util.Optional;
import org.eclipse.microprofile.config.inject.ConfigProperty;

/** The operator's mail server, if there is one. {@code application.properties} hands its settings to Quarkus Mailer. */
@Singleton
public class Smtp {

    private static final Duration DEADLINE = Duration.ofSeconds(30);

    private final ReactiveMailer mailer;
    private final boolean on;

    Smtp(ReactiveMailer mailer, @ConfigProperty(name = "gatehouse.smtp.from") Optional<String> from) {
        this.mailer = mailer;
        this.on = from.isPresent();
    }

    /** Half a configuration would leave mail off, or without its login, and say nothing. */
    public static Preflight addChecksTo(Preflight preflight) {
        boolean hasUser = preflight.value("gatehouse.smtp.user").isPresent();
        boolean hasServer = hasUser || preflight.value("gatehouse.smtp.host").isPresent();
        if (hasServer && preflight.value("gatehouse.smtp.from").isEmpty()) {
            preflight.problem("gatehouse.smtp.from", "is not set, and no mail can be sent without it");
        }
        if (hasUser != preflight.value("gatehouse.smtp.password").isPresent()) {
            preflight.problem("gatehouse.smtp.user", "and GATEHOUSE_SMTP_PASSWORD must be set together");
        }
        return preflight
                .check("gatehouse.smtp.from", from -> {
                    if (!MailAddresses.isValid(from.replaceFirst("^[^<>]*<(.*)>$", "$1"))) {
                        throw new IllegalArgumentException("must be an address, or a name and <an address>");
                    }
                })
                .check("gatehouse.smtp.start-tls", mode -> {
                    if (!mode.matches("(?i)required|optional|disabled")) {
                        throw new IllegalArgumentException("must be required, optional or disabled");
                    }
                });
    }

    boolean isOn() {
        return on;
    }

    Uni<Void> send(String to, Letter letter) {
        // The header keeps holiday replies from answering it (RFC 3834).
        Mail mail = Mail.withText(to, letter.subject(), letter.body()).addHeader("Auto-Submitted", "auto-generated");
        return Uni.createFrom()
                .deferred(() -> mailer.send(mail))
                .ifNoItem()
                .after(DEADLINE)
                .fail();
    }
}
