package io.gatehouse.social.bootstrap;

import com.fasterxml.jackson.annotation.JsonProperty;
import io.gatehouse.common.secrets.Secret;
import io.gatehouse.social.communities.CommunityType;
import jakarta.validation.constraints.NotBlank;
import jakarta.validation.constraints.NotNull;
import org.jspecify.annotations.Nullable;

/**
 * An account to make a community of. The last three fields are for operators.
 *
 * @param did the account's DID or handle
 * @param owner a handle or DID; else the caller
 * @param pdsUrl where to sign in, in place of the PDS that the DID document names
 */
public record NewCommunity(
        @NotBlank String did,
        @NotNull Secret appPassword,
        @NotBlank String displayName,
        @Nullable String description,
        @NotNull CommunityType type,
        @Nullable String owner,
        @Nullable ForumLexicon lexicon,
        @Nullable String pdsUrl) {

    public enum ForumLexicon {
        @JsonProperty("atbb")
        ATBB
    }

    boolean needsOperator() {
        return owner != null || lexicon != null || pdsUrl != null;
    }
}
