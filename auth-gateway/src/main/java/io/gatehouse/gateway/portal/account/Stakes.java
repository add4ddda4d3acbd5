package io.gatehouse.gateway.portal.account;

import io.gatehouse.common.apps.Catalog;
import io.gatehouse.common.apps.Rights;
import io.gatehouse.common.oauth.OAuthScope;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Rights in the catalog's words, grouped by what a user risks in giving them. */
public final class Stakes {
    /** With more lines than this, a group shows only what it is about until it is opened. */
    private static final int FEW = 8;

    private static final Set<String> HARD_TO_UNDO =
            Set.of("community.write", "megaphone.write", "reputation.write", "reputation.credit");
    private static final Set<String> RECOGNITION =
            Set.of(OAuthScope.OPENID, OAuthScope.IDENTITY, OAuthScope.OFFLINE_ACCESS);
    private static final Set<String> OWN_FAMILIES =
            Set.of("app", "apps", "protocol", "webhook", "webhooks", "event", "events");

    private static final Map<String, String> TOPICS = Map.ofEntries(
            Map.entry("profile", "profile"),
            Map.entry("intent", "intents"),
            Map.entry("request", "requests"),
            Map.entry("connection", "connections"),
            Map.entry("chat", "private chats"),
            Map.entry("circle", "circles"),
            Map.entry("notification", "notifications"),
            Map.entry("agent", "agents"),
            Map.entry("agents", "agents"),
            Map.entry("community", "communities"),
            Map.entry("graph", "follows"),
            Map.entry("post", "posts"),
            Map.entry("resources", "other data"),
            Map.entry("actions", "other data"));

    /** The gravest first. */
    private enum Stake {
        LASTING("Do things that are hard to undo"),
        ACTING("Act as you"),
        SEEING("See your data"),
        RECOGNISING("Know you, and stay connected"),
        NONE("Look after its own setup");

        private final String title;

        Stake(String title) {
            this.title = title;
        }
    }

    /** The summary stands for the lines while the group is closed. */
    public record Group(String title, String summary, List<String> lines, boolean open) {}

    private record Line(Stake stake, String topic, String words) {}

    private Stakes() {}

    /** Each of the given is held to its own scope, so that nothing is listed that the app could not do. */
    static List<Group> of(List<Rights> given, Catalog catalog) {
        List<Rights> usable = given.stream().map(Rights::usable).toList();
        List<Line> lines = Stream.concat(
                        lines(
                                usable.stream().flatMap(rights -> rights.capabilities().stream()),
                                catalog.capabilities()),
                        lines(usable.stream().flatMap(rights -> rights.scopes().stream()), catalog.scopes()))
                .toList();
        return lines.stream()
                .collect(Collectors.groupingBy(Line::stake, TreeMap::new, Collectors.toList()))
                .entrySet()
                .stream()
                .map(group -> group(group.getKey(), group.getValue(), lines.size() <= FEW))
                .toList();
    }

    private static Group group(Stake stake, List<Line> lines, boolean few) {
        boolean open = stake != Stake.NONE && (few || stake == Stake.LASTING || stake == Stake.RECOGNISING);
        return new Group(
                stake.title,
                open || stake == Stake.NONE
                        ? ""
                        : lines.stream().map(Line::topic).distinct().collect(Collectors.joining(", ")),
                lines.stream().map(Line::words).toList(),
                open);
    }

    /** One right can include others, and the user should see all that they give. */
    private static Stream<Line> lines(Stream<String> given, List<Catalog.Right> known) {
        return given.flatMap(name -> Stream.concat(
                        known.stream()
                                .map(Catalog.Right::name)
                                .filter(other -> Rights.namesGiving(other).contains(name)),
                        Stream.of(name)))
                .distinct()
                .map(name -> {
                    String words = inWords(name, known);
                    return new Line(stakeOf(name), TOPICS.getOrDefault(familyOf(name), words), words);
                });
    }

    /** A platform's own right counts as acting unless it only reads. */
    private static Stake stakeOf(String right) {
        if (HARD_TO_UNDO.contains(right)) {
            return Stake.LASTING;
        }
        if (RECOGNITION.contains(right)) {
            return Stake.RECOGNISING;
        }
        if (OWN_FAMILIES.contains(familyOf(right))) {
            return Stake.NONE;
        }
        return right.endsWith(".read") ? Stake.SEEING : Stake.ACTING;
    }

    private static String familyOf(String right) {
        return right.replaceFirst("\\.[^.]*$", "");
    }

    /** A right that has left the catalog goes by its name. */
    private static String inWords(String name, List<Catalog.Right> rights) {
        return rights.stream()
                .filter(right -> right.name().equals(name))
                .map(Catalog.Right::description)
                .findFirst()
                .orElse(name);
    }
}
