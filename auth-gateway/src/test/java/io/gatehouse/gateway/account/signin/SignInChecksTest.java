package io.gatehouse.gateway.account.signin;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.nimbusds.jose.JOSEException;
import com.nimbusds.jose.jwk.Curve;
import com.nimbusds.jose.jwk.ECKey;
import com.nimbusds.jose.jwk.gen.ECKeyGenerator;
import com.nimbusds.jose.util.Base64URL;
import io.gatehouse.common.settings.Preflight;
import io.gatehouse.gateway.account.atproto.ClientKeys;
import io.smallrye.config.SmallRyeConfigBuilder;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class SignInChecksTest {
    @Test
    void aLoopbackAddressNeedsNoKeys() {
        assertThat(problemsWith(Map.of("gatehouse.public-url", "http://127.0.0.1:3000")))
                .isEmpty();
    }

    @Test
    void productionNeedsHttpsAndKeys() throws JOSEException {
        assertThat(problemsWith(production())).isEmpty();
        assertThat(problemsWith(Map.of("gatehouse.public-url", "http://id.garden.org")))
                .satisfiesExactly(
                        url -> assertThat(url).startsWith("GATEHOUSE_PUBLIC_URL must start with https://"),
                        keys -> assertThat(keys).isEqualTo("GATEHOUSE_ATPROTO_CLIENT_KEYS is not set"));
    }

    @ParameterizedTest
    @CsvSource({
        "public-url, https://id.garden.org:8443, no port",
        "public-url, http://localhost:3000, 127.0.0.1",
        "atproto.client-keys, hunter2, id:key",
        "atproto.client-keys, k:aHVudGVyMg, P-256",
        "atproto.scope, repo:org.garden.plant, atproto among them",
        "atproto.generic-scope, yes, fallback",
        "atproto.development, maybe, true",
        "atproto.plc-url, http://plc.garden.org, HTTPS",
        "atproto.dns-servers, ns.garden.org, IP addresses",
        "atproto.handle-https-port, 8443, must be 443",
        "atproto.logo-uri, http://garden.org/logo.png, HTTPS",
        "atproto.timeout, 0s, duration",
        "sessions.lifetime, a week, duration",
        "operator-dids, fern.garden.org, DIDs"
    })
    void namesASettingThatIsWrong(String setting, String value, String cure) throws JOSEException {
        Map<String, String> settings = production();
        settings.put("gatehouse." + setting, value);

        assertThat(problemsWith(settings))
                .singleElement()
                .asString()
                .startsWith("GATEHOUSE_" + setting.toUpperCase(Locale.ROOT).replaceAll("[.-]", "_"))
                .contains(cure);
    }

    @Test
    void aClientKeyMustBeAWholePairOnTheRightCurve() throws JOSEException {
        ECKey key = new ECKeyGenerator(Curve.P_256).generate();
        ECKey mismatched = new ECKey.Builder(key)
                .d(new ECKeyGenerator(Curve.P_256).generate().getD())
                .build();

        for (ECKey unusable : List.of(key.toPublicJWK(), mismatched, new ECKeyGenerator(Curve.P_384).generate())) {
            assertThatThrownBy(() -> ClientKeys.parse(entry(unusable))).hasMessageContaining("private P-256");
        }
    }

    private static Map<String, String> production() throws JOSEException {
        return new HashMap<>(Map.of(
                "gatehouse.public-url",
                "https://id.garden.org",
                "gatehouse.atproto.client-keys",
                entry(new ECKeyGenerator(Curve.P_256).generate())));
    }

    private static String entry(ECKey key) {
        return "one:" + Base64URL.encode(key.toJSONString());
    }

    private static List<String> problemsWith(Map<String, String> settings) {
        var preflight = new Preflight(
                new SmallRyeConfigBuilder().withDefaultValues(settings).build());
        SignInChecks.addTo(preflight);
        return preflight.problems();
    }
}
