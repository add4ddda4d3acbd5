package io.gatehouse.social.bootstrap;

import io.gatehouse.common.errors.ApiException;
import io.gatehouse.common.secrets.Secret;
import io.gatehouse.social.fields.Text;
import io.gatehouse.social.repos.PasswordSignIn;
import io.smallrye.mutiny.Uni;
import jakarta.inject.Singleton;
import org.jspecify.annotations.Nullable;

/** Checks an account's password, as people paste it. */
@Singleton
class AccountCheck {
    private final PasswordSignIn signIn;

    AccountCheck(PasswordSignIn signIn) {
        this.signIn = signIn;
    }

    Uni<PasswordSignIn.SignedIn> signIn(String account, Secret password, @Nullable String pdsUrl) {
        String pds = Text.optionalLine("pdsUrl", pdsUrl, 300);
        if (pds != null && !pds.matches("(?i)https?://[^/?#@\\s]+/?")) {
            throw ApiException.invalid(
                    "pdsUrl", "must be a scheme, a host and perhaps a port, such as https://bsky.social");
        }
        return signIn.to(
                Text.line("did", account, 512),
                new Secret(Text.line("appPassword", password.reveal(), 512)),
                pds == null ? null : pds.replaceFirst("/$", ""));
    }
}
