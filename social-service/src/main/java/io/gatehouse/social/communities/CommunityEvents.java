package io.gatehouse.social.communities;

import io.gatehouse.common.events.Change;
import io.gatehouse.common.events.Topic;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Collectors;

/** Events about a community. They share its DID as their key, which keeps them in order. */
public final class CommunityEvents {
    private CommunityEvents() {}

    /** For what anyone can read in the community's repository. */
    public static List<Change> toEveryone(Community community, String type, Map<String, String> data) {
        return List.of(event(community, type, "public", data));
    }

    /** None, if the community has no space in any app. */
    public static List<Change> toItsApps(Community community, String type, Map<String, String> data) {
        String audience =
                community.spaces().keySet().stream().map(app -> "app:" + app).collect(Collectors.joining(","));
        return audience.isEmpty() ? List.of() : List.of(event(community, type, audience, data));
    }

    private static Change event(Community community, String type, String audience, Map<String, String> data) {
        Map<String, String> fields = new TreeMap<>(data);
        fields.put("communityDid", community.did());
        return new Change(
                Topic.EVENTS, type, community.did(), audience, fields, Map.of("communitydid", community.did()));
    }
}
