package io.gatehouse.gateway.portal.apps;

import io.gatehouse.common.apps.Catalog;
import io.gatehouse.common.apps.Rights;
import io.gatehouse.gateway.portal.page.Choice;
import java.util.List;
import java.util.stream.Stream;

/** Scopes and capabilities to tick, in the catalog's words. */
public final class RightChoices {
    private RightChoices() {}

    public static List<Choice> of(Catalog catalog, Rights offered, Rights ticked) {
        return Stream.concat(
                        of("scopes", catalog.scopes(), offered.scopes(), ticked.scopes()),
                        of("capabilities", catalog.capabilities(), offered.capabilities(), ticked.capabilities()))
                .toList();
    }

    /** All that an owner can want, marked where it takes an operator. */
    static List<Choice> forOwnerOf(AppModel app, Catalog catalog) {
        Rights everything = catalog.everything();
        Rights open = catalog.selfService().without(everything.givingAnyOf(app.withheld()));
        Rights needsOperator = everything.beyond(open.and(app.rights()));
        return of(catalog, everything, app.rights().and(app.requested())).stream()
                .map(choice -> (choice.field().equals("scopes") ? needsOperator.scopes() : needsOperator.capabilities())
                                .contains(choice.value())
                        ? new Choice(
                                choice.field(),
                                choice.value(),
                                choice.description() + " (needs an operator)",
                                choice.ticked(),
                                false)
                        : choice)
                .toList();
    }

    private static Stream<Choice> of(String field, List<Catalog.Right> all, List<String> offered, List<String> ticked) {
        return all.stream()
                .filter(right -> offered.contains(right.name()))
                .map(right ->
                        new Choice(field, right.name(), right.description(), ticked.contains(right.name()), false));
    }
}
