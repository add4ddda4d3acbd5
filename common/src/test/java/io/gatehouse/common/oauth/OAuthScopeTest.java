package io.gatehouse.common.oauth;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.gatehouse.common.apps.Rights;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class OAuthScopeTest {
    private static final Rights KNOWN = new Rights(
            List.of(
                    "openid",
                    "offline_access",
                    "resources.write",
                    "actions.invoke",
                    "webhooks.manage",
                    "events.subscribe"),
            List.of("identity.read", "post.write", "graph.write", "community.write", "webhook.write"));

    @ParameterizedTest
    @CsvSource({
        "openid profile, openid profile identity.read",
        "profile, resources.read profile identity.read",
        "openid  email phone openid, openid",
        "post.read, resources.read post.read",
        "graph.read post.write, resources.write graph.read post.write",
        "resources.read post.write, resources.read resources.write post.write",
        "actions.invoke post.write, actions.invoke post.write",
        "offline_access community.participate, offline_access resources.write community.participate",
        "webhook.write, webhooks.manage webhook.write"
    })
    void aCapabilityBringsTheScopeThatItNeedsAndNoOther(String asked, String given) {
        Rights rights = OAuthScope.read(asked, KNOWN, KNOWN);

        assertThat(OAuthScope.write(rights)).isEqualTo(given);
        assertThat(OAuthScope.read(given, KNOWN, rights)).isEqualTo(rights);
    }

    @ParameterizedTest
    @CsvSource({"actions.invoke, post.write", "openid, identity.read"})
    void anAppWithoutTheUsualScopeGetsAnotherThatServes(String scope, String capability) {
        Rights held = Rights.of(scope, capability);

        assertThat(OAuthScope.read(capability, KNOWN, held)).isEqualTo(held);
    }

    @ParameterizedTest
    @CsvSource({
        "post.wirte, nearest is post.write",
        "graph.read, beyond",
        "profile, identity.read",
        "post.write, needs the scope resources.write",
        "email, nothing",
        "a\tb, spaces"
    })
    void aRefusalNamesItsCause(String asked, String cause) {
        assertThatThrownBy(() -> OAuthScope.read(asked, KNOWN, Rights.of("resources.read", "post.write")))
                .hasMessageContaining(cause);
    }

    @Test
    void eachScopeIsGrantedOnlyWhatCanBeDoneUnderIt() {
        Rights asked = OAuthScope.read("openid profile offline_access resources.read post.write", KNOWN, KNOWN);

        assertThat(OAuthScope.byScope(asked))
                .map(OAuthScope::write)
                .containsExactly(
                        "openid profile identity.read",
                        "offline_access",
                        "resources.read profile identity.read post.read",
                        "resources.write profile identity.read post.write");
    }
}
