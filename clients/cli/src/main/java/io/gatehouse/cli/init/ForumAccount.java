package io.gatehouse.cli.init;

import io.gatehouse.cli.platform.Body;
import io.gatehouse.cli.platform.CommandFailure;
import io.gatehouse.cli.platform.Connection;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/** The account that is to become a community. It comes from the environment, where {@code ps} shows no password. */
final class ForumAccount {
    private final Optional<String> handle = Connection.variable("FORUM_HANDLE");
    private final Optional<String> password = Connection.variable("FORUM_PASSWORD");
    private final Optional<String> expectedDid = Connection.variable("FORUM_DID");
    private final Optional<String> pdsUrl = Connection.variable("PDS_URL");

    List<String> problems() {
        List<String> problems = new ArrayList<>();
        if (handle.isEmpty()) {
            problems.add(
                    "FORUM_HANDLE is not set: the handle of the community's own account, such as forum.example.com.");
        }
        if (password.isEmpty()) {
            problems.add("FORUM_PASSWORD is not set: an app password of that account.");
        }
        return problems;
    }

    Body credentials() {
        return new Body()
                .with("did", handle.orElseThrow())
                .with("appPassword", password.orElseThrow())
                .with("pdsUrl", pdsUrl.orElse(null));
    }

    void requireIs(String did) {
        if (expectedDid.isPresent() && !expectedDid.get().equals(did)) {
            throw CommandFailure.refused(
                    "FORUM_HANDLE is the account %s, but FORUM_DID says %s. Correct whichever is wrong."
                            .formatted(did, expectedDid.get()));
        }
    }
}
