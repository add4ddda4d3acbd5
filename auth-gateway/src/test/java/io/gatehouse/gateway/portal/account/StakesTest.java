package io.gatehouse.gateway.portal.account;

import static org.assertj.core.api.Assertions.assertThat;

import io.gatehouse.common.apps.Catalog;
import io.gatehouse.common.apps.Rights;
import java.util.List;
import org.junit.jupiter.api.Test;

class StakesTest {
    private final Catalog catalog = new Catalog(
            List.of(new Catalog.Right("resources.read", "Read data", true)),
            List.of(
                    new Catalog.Right("post.read", "See posts", true),
                    new Catalog.Right("post.write", "Post", true),
                    new Catalog.Right("garden.water", "Water your garden", true)),
            List.of());

    @Test
    void aWriteThatTheScopeCannotMakeIsNotListed() {
        assertThat(Stakes.of(List.of(Rights.of("resources.read", "post.write")), catalog))
                .containsExactly(new Stakes.Group("See your data", "", List.of("See posts", "Read data"), true));
    }

    @Test
    void aPlatformsOwnRightCountsAsActingAndIsNamedEvenInAClosedGroup() {
        List<String> many =
                List.of("garden.water", "a.read", "b.read", "c.read", "d.read", "e.read", "f.read", "g.read");

        assertThat(Stakes.of(List.of(new Rights(List.of("resources.read"), many)), catalog)
                        .get(0))
                .isEqualTo(new Stakes.Group("Act as you", "Water your garden", List.of("Water your garden"), false));
    }
}
