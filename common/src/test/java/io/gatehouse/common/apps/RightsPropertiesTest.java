package io.gatehouse.common.apps;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import net.jqwik.api.Arbitraries;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.Combinators;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.Provide;

class RightsPropertiesTest {

    private static final List<String> SCOPES = List.of("a.read", "a.write", "b", "c");
    private static final List<String> CAPABILITIES = List.of(
            "x.read",
            "x.write",
            "y.read",
            "y.write",
            "z",
            "community.read",
            "community.participate",
            "community.write");

    @Property(seed = "1")
    void withinAllowsExactlyWhatBothAllow(@ForAll("rights") Rights one, @ForAll("rights") Rights other) {
        Rights both = one.within(other);

        assertThat(SCOPES).allMatch(scope -> both.hasScope(scope) == (one.hasScope(scope) && other.hasScope(scope)));
        assertThat(CAPABILITIES)
                .allMatch(name -> both.hasCapability(name) == (one.hasCapability(name) && other.hasCapability(name)));
    }

    @Property(seed = "1")
    void nothingIsBeyondRightsThatAllowAllTheSame(@ForAll("rights") Rights one, @ForAll("rights") Rights other) {
        boolean covered = SCOPES.stream().filter(one::hasScope).allMatch(other::hasScope)
                && CAPABILITIES.stream().filter(one::hasCapability).allMatch(other::hasCapability);

        assertThat(one.beyond(other).equals(Rights.NONE)).isEqualTo(covered);
    }

    @Provide
    Arbitrary<Rights> rights() {
        return Combinators.combine(
                        Arbitraries.of(SCOPES).list().ofMaxSize(3),
                        Arbitraries.of(CAPABILITIES).list().ofMaxSize(4))
                .as(Rights::new);
    }
}
