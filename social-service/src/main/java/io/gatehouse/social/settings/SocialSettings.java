package io.gatehouse.social.settings;

import io.quarkus.runtime.configuration.MemorySize;
import io.smallrye.config.ConfigMapping;
import io.smallrye.config.WithDefault;
import java.time.Duration;
import java.util.List;
import java.util.Optional;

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

    /** How many notifications one app may send one user in 24 hours. */
    @WithDefault("20")
    int appNotificationsPerDay();

    /** The WebSocket URL of a relay's or a Jetstream's stream, to listen to in place of each PDS's own. */
    Optional<FirehoseUrl> firehoseUrl();

    /** How long after an account was compared with its repository it is compared again. */
    @WithDefault("6h")
    Duration recheckEvery();

    record FirehoseUrl(String value) {
        public static FirehoseUrl of(String setting) {
            if (!setting.strip().matches("wss?://[^/?#@\\s]+/[^#\\s]+")) {
                throw new IllegalArgumentException(
                        "must be a whole WebSocket URL, such as wss://relay.example/xrpc/com.atproto.sync.subscribeRepos");
            }
            return new FirehoseUrl(setting.strip());
        }
    }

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
