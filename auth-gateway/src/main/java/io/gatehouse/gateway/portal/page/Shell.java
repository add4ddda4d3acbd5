package io.gatehouse.gateway.portal.page;

import io.gatehouse.gateway.account.users.UserView;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** What surrounds every page: who is looking, where they are, and where they can go. */
public record Shell(UserView user, boolean operator, List<Menu.Section> menu, SiteUrl here) {
    /** An account whose handle could not be confirmed goes by its DID. */
    public String userName() {
        return user.confirmedHandle().orElse(user.did());
    }

    public boolean isWithin(String path) {
        return (here.path() + "/").startsWith(path + "/");
    }

    /** This page, with one filter changed, from the start of its list. */
    public SiteUrl filtered(String parameter, String value) {
        return atCursor(null).with(parameter, value);
    }

    public SiteUrl atCursor(@Nullable String cursor) {
        return here.with("cursor", cursor);
    }

    public SiteUrl firstPage() {
        return atCursor(null);
    }

    public String parameter(String name, String usual) {
        return here.query().getOrDefault(name, usual);
    }

    public boolean onLaterPage() {
        return here.query().containsKey("cursor");
    }
}
