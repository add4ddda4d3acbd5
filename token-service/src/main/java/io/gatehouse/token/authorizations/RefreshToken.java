package io.gatehouse.token.authorizations;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.gatehouse.common.oauth.TokenOrders;
import io.gatehouse.common.secrets.Secret;
import java.security.GeneralSecurityException;
import java.util.HexFormat;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import javax.crypto.Mac;
import javax.crypto.spec.SecretKeySpec;

/**
 * A refresh token. All those that replace one another share a secret family and count their generation, so that one
 * row knows any old one again (RFC 9700, section 4.14.2).
 */
record RefreshToken(Secret family, int generation, Secret own) {
    private static final String MAC = "HmacSHA256";
    private static final Pattern SYNTAX =
            Pattern.compile(TokenOrders.REFRESH_PREFIX + "([0-9a-f]{32})([0-7][0-9a-f]{7})([0-9a-f]{64})");

    static RefreshToken first() {
        return new RefreshToken(new Secret(Secret.randomHex(16)), 1, new Secret(Secret.randomHex(32)));
    }

    static Optional<RefreshToken> parse(Secret text) {
        return Optional.of(SYNTAX.matcher(text.reveal()))
                .filter(Matcher::matches)
                .map(parts -> new RefreshToken(
                        new Secret(parts.group(1)),
                        HexFormat.fromHexDigits(parts.group(2)),
                        new Secret(parts.group(3))));
    }

    /** The same for the same salt, so that a lost answer can be given again although only its hash was stored. */
    RefreshToken successor(String salt) {
        try {
            Mac mac = Mac.getInstance(MAC);
            mac.init(new SecretKeySpec(own.reveal().getBytes(UTF_8), MAC));
            return new RefreshToken(
                    family, generation + 1, new Secret(HexFormat.of().formatHex(mac.doFinal(salt.getBytes(UTF_8)))));
        } catch (GeneralSecurityException impossible) {
            throw new IllegalStateException(impossible);
        }
    }

    Secret text() {
        return new Secret(
                TokenOrders.REFRESH_PREFIX + family.reveal() + HexFormat.of().toHexDigits(generation) + own.reveal());
    }
}
