package io.gatehouse.social.visibility;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Map;
import java.util.Set;
import org.junit.jupiter.api.Test;

class ReachTest {
    private static final Reach ALL_BUT_A = new Reach(true, Set.of("a"));
    private static final Reach ONLY_A_AND_B = new Reach(false, Set.of("a", "b"));

    @Test
    void anAppHearsOnlyWhatBothUsersShowIt() {
        assertThat(ALL_BUT_A.and(new Reach(true, Set.of("b"))).extensions()).isEqualTo(Map.of("excludeapps", "a,b"));
        assertThat(ALL_BUT_A.and(ONLY_A_AND_B).extensions()).isEqualTo(Map.of("onlyapps", "b"));
        assertThat(ONLY_A_AND_B.and(new Reach(false, Set.of("b", "c"))).extensions())
                .isEqualTo(Map.of("onlyapps", "b"));
        assertThat(ALL_BUT_A.and(new Reach(false, Set.of("a")))).isEqualTo(Reach.NOWHERE);
    }
}
