package io.gatehouse.social.communities;

import io.gatehouse.common.events.Change;
import io.gatehouse.common.events.Topic;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Events about a community. They share its DID as their key, which keeps them in order. */
public final class CommunityEvents {
    private CommunityEvents() {}

    /** For all who can see the community: everyone, or for a private one only its apps. */
    public static List<Change> toOnlookers(Community community, String type, Map<String, String> data) {
        return community.type() == CommunityType.PRIVATE
                ? toItsApps(community, null, type, data)
                : List.of(event(community, type, "public", data));
    }

    /** For the apps in which the community has a space, and perhaps one more. None, if that is no app at all. */
    public static List<Change> toItsApps(
            Community community, @Nullable String anotherApp, String type, Map<String, String> data) {
        String audience = Stream.concat(community.spaces().keySet().stream(), Stream.ofNullable(anotherApp))
                .distinct()
                .map(app -> "app:" + app)
                .collect(Collectors.joining(","));
        return audience.isEmpty() ? List.of() : List.of(event(community, type, audience, data));
    }

    private static Change event(Community community, String type, String audience, Map<String, String> data) {
        Map<String, String> fields = new TreeMap<>(data);
        fields.put("communityDid", community.did());
        return new Change(
                Topic.EVENTS, type, community.did(), audience, fields, Map.of("communitydid", community.did()));
    }
}
