package io.gatehouse.gateway.account.atproto;

import static org.assertj.core.api.Assertions.assertThat;

import io.gatehouse.gateway.account.atproto.ClientSettings.GenericScope;
import org.junit.jupiter.api.Test;

class ScopesTest {
    private static final String GRANULAR = "atproto transition:email repo:org.garden.plant";
    private static final String BOTH = GRANULAR + " transition:generic";
    private static final String COARSE = "atproto transition:email transition:generic";

    @Test
    void theFallbackLeavesOutWhatTheServerRefused() {
        assertThat(Scopes.of(GRANULAR, GenericScope.FALLBACK)).isEqualTo(new Scopes(GRANULAR, COARSE, BOTH));
    }

    @Test
    void genericCanBeAskedForFromTheStart() {
        assertThat(Scopes.of(GRANULAR, GenericScope.ALWAYS)).isEqualTo(new Scopes(BOTH, COARSE, BOTH));
    }

    @Test
    void genericCanBeRuledOut() {
        assertThat(Scopes.of(GRANULAR, GenericScope.NEVER)).isEqualTo(new Scopes(GRANULAR, null, GRANULAR));
    }

    @Test
    void signingInAloneNeverWidens() {
        assertThat(Scopes.of(" atproto ", GenericScope.FALLBACK).fallback()).isNull();
    }
}
