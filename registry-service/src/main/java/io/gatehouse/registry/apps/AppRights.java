package io.gatehouse.registry.apps;

import io.gatehouse.common.apps.Rights;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * An app's rights, and who may change which.
 *
 * @param past the name of each right that it has had, less those that an owner gave up. What was taken follows from this,
 *     also where a restore or an older release took it.
 * @param requested what an owner has asked an operator for
 */
record AppRights(Rights held, Rights past, Rights requested) {

    static AppRights issued(Rights rights) {
        return new AppRights(rights, rights, Rights.NONE);
    }

    /** What an operator took, and only an operator gives back. */
    Rights withheld() {
        return past.beyond(held);
    }

    /** The owner gets at once what needs nobody's word. The rest of the wish takes the place of any earlier request. */
    AppRights wantedByOwner(@Nullable List<String> scopes, @Nullable List<String> capabilities, Rights selfService) {
        Rights wanted = held.and(requested).overriddenBy(scopes, capabilities);
        Rights open = selfService.without(selfService.givingAnyOf(withheld())).and(held);
        Rights needsOperator = wanted.beyond(open);
        // Asking for x.write leaves the app the x.read that it had.
        Rights allowed = wanted.without(needsOperator).and(held.within(needsOperator));
        Rights next = held.overriddenBy(
                scopes == null ? null : allowed.scopes(), capabilities == null ? null : allowed.capabilities());
        return new AppRights(next, withheld().and(next), wanted.beyond(next));
    }

    /** Taking x.write also takes the x.read that came with it, so each known name that was held is noted. */
    AppRights setByOperator(Rights next, Rights known) {
        Rights included = known.without(known.beyond(held));
        return new AppRights(next, past.and(held).and(included).and(next), requested.beyond(next));
    }

    AppRights withRequestDeclined() {
        return new AppRights(held, past, Rights.NONE);
    }
}
