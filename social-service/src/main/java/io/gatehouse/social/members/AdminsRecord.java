package io.gatehouse.social.members;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.gatehouse.social.accounts.Accounts;
import io.gatehouse.social.repos.Lexicons;
import io.gatehouse.social.repos.RecordKey;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;

/** The {@code community.opensocial.admins} record. Other clients write it too, and some list bare DIDs. */
final class AdminsRecord {

    static final RecordKey KEY = RecordKey.self(Lexicons.ADMINS);

    /** All that the lexicon knows. It demands the field. */
    private static final List<String> PERMISSIONS = List.of("edit_profile", "manage_admins", "moderate", "post");

    private AdminsRecord() {}

    /** Empty if the record holds no list, and so says nothing about anybody. */
    static Optional<List<String>> didsIn(JsonNode record) {
        return Optional.of(record.path("admins"))
                .filter(JsonNode::isArray)
                .map(entries -> entries.valueStream()
                        .map(AdminsRecord::didOf)
                        .filter(Accounts::isDid)
                        .toList());
    }

    /**
     * Adds or removes one person, and keeps every other entry and field. A record with no list gets all of ours.
     *
     * @param admins ours, as they are after the change
     */
    static void edit(ObjectNode record, String changedDid, List<Membership> admins) {
        boolean hasList = didsIn(record).isPresent();
        List<JsonNode> entries =
                new ArrayList<>(hasList ? record.path("admins").valueStream().toList() : List.of());
        if (admins.stream().noneMatch(admin -> admin.did().equals(changedDid))) {
            entries.removeIf(entry -> didOf(entry).equals(changedDid));
        }
        for (Membership admin : admins) {
            if ((!hasList || admin.did().equals(changedDid))
                    && entries.stream().noneMatch(entry -> didOf(entry).equals(admin.did()))) {
                ObjectNode entry = record.objectNode()
                        .put("did", admin.did())
                        .put("addedAt", admin.roleSince().toString());
                PERMISSIONS.forEach(entry.putArray("permissions")::add);
                entries.add(entry);
            }
        }
        Set<String> owners =
                admins.stream().filter(Membership::owns).map(Membership::did).collect(Collectors.toSet());
        entries.sort(Comparator.comparing(entry -> !owners.contains(didOf(entry))));
        record.putArray("admins").addAll(entries);
    }

    private static String didOf(JsonNode entry) {
        return entry.isTextual() ? entry.asText() : entry.path("did").asText();
    }
}
