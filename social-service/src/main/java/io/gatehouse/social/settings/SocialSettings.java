package io.gatehouse.social.settings;

import io.quarkus.runtime.configuration.MemorySize;
import io.smallrye.config.ConfigMapping;
import io.smallrye.config.WithDefault;
import java.time.Duration;
import java.util.List;

@ConfigMapping(prefix = "gatehouse.social")
public interface SocialSettings {
    /** The badges that karma earns, as {@code name=karma}. */
    @WithDefault("contributor=10,regular=100,pillar=1000")
    List<BadgeThreshold> badges();

    /** How many users one user may follow. A page of their feed looks at each. */
    @WithDefault("5000")
    int maxFollowing();

    @WithDefault("16M")
    MemorySize mediaPerUser();

    /** The downvotes on one megaphone that suspend its author's privilege. */
    @WithDefault("5")
    int downvotesToSuspend();

    @WithDefault("7d")
    Duration suspension();

    record BadgeThreshold(String badge, long karma) {
        public static BadgeThreshold of(String setting) {
            if (!setting.strip().matches("[\\w-]{1,64}=[1-9]\\d{0,11}")) {
                throw new IllegalArgumentException("must list name=karma, as in contributor=10,regular=100");
            }
            String[] parts = setting.strip().split("=", 2);
            return new BadgeThreshold(parts[0], Long.parseLong(parts[1]));
        }
    }
}
