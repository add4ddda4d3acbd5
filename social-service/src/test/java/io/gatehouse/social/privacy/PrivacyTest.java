package io.gatehouse.social.privacy;

import static org.assertj.core.api.Assertions.assertThat;

import io.gatehouse.common.ids.AppId;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;

class PrivacyTest {

    private static final AppId APP = new AppId("board");
    private static final List<Boolean> STATES = Arrays.asList(true, false, null);
    private static final Privacy AT_FIRST = new Privacy(null, null);

    @Test
    void everyEarlierSettingShowsKarmaExactlyWhereItDid() {
        for (PrivacySwitches defaults : earlierSwitches()) {
            for (PrivacySwitches own : earlierSwitches()) {
                PrivacySwitches before = own.over(defaults).over(PrivacySwitches.AT_FIRST);
                boolean shown = before.showProfile() && before.showKarma();

                Privacy upgraded = new Privacy(defaults, Map.of(APP.value(), own));

                assertThat(reputationIn(upgraded))
                        .as("%s under %s", own, defaults)
                        .containsExactly(shown, shown);
                assertThat(upgraded.ofVersionOne()).isEqualTo(upgraded);
            }
        }
    }

    @Test
    void hidingTheProfileHidesTheSwitchesThatAreNotNamed() {
        Privacy open = AT_FIRST.with(APP, switches(null, true));

        assertThat(reputationIn(open.with(APP, switches(false, null)))).containsExactly(false, false);
        assertThat(reputationIn(open.with(APP, switches(false, true)))).containsExactly(true, false);
        assertThat(reputationIn(open.withDefaults(switches(false, null)))).containsExactly(false, false);
        assertThat(reputationIn(open.withDefaults(switches(false, true)))).containsExactly(true, false);
    }

    @Test
    void hidingTheDefaultLeavesAnAppThatHasItsOwnProfileSwitch() {
        PrivacySwitches hide = switches(false, null);

        assertThat(reputationIn(AT_FIRST.with(APP, switches(true, null)).withDefaults(hide)))
                .containsExactly(true, true);
        assertThat(reputationIn(AT_FIRST.with(APP, switches(false, true)).withDefaults(hide)))
                .containsExactly(true, false);
    }

    @Test
    void showingKarmaByDefaultDoesNotShowItWhereAnAppIsHidden() {
        Privacy hidden = AT_FIRST.withDefaults(switches(null, false)).with(APP, switches(false, null));

        assertThat(reputationIn(hidden.withDefaults(switches(null, true)))).containsExactly(false, false);
    }

    private static List<PrivacySwitches> earlierSwitches() {
        return STATES.stream()
                .flatMap(profile -> STATES.stream().map(karma -> switches(profile, karma)))
                .toList();
    }

    private static PrivacySwitches switches(Boolean profile, Boolean karma) {
        return new PrivacySwitches(profile, null, karma, null, null, null);
    }

    private static List<Boolean> reputationIn(Privacy privacy) {
        return List.of(privacy.in(APP).showKarma(), privacy.in(APP).showExpertise());
    }
}
