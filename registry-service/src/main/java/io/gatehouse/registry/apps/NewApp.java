package io.gatehouse.registry.apps;

import com.fasterxml.jackson.databind.node.ObjectNode;
import io.gatehouse.common.apps.AppStatus;
import io.gatehouse.common.apps.Rights;
import io.gatehouse.common.ids.AppId;
import io.gatehouse.common.ids.UserId;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * An app that is about to be registered, through either API.
 *
 * @param claimant the user whom an anonymous registration named; the app is not theirs until they claim it
 * @param declaration what a protocol registration said beyond the fields here
 */
public record NewApp(
        AppId id,
        String name,
        @Nullable String domain,
        AppKind kind,
        AppStatus status,
        @Nullable UserId owner,
        @Nullable UserId claimant,
        List<String> redirectUris,
        boolean publicClient,
        Rights rights,
        ObjectNode metadata,
        @Nullable ObjectNode declaration) {}
