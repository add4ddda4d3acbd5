package io.gatehouse.registry.protocol;

import io.gatehouse.common.apps.Rights;
import io.gatehouse.registry.apps.AppView;
import java.util.List;

/** What an app said of itself when it registered under {@code /protocol}. It is stored with the app, as JSON. */
record Declaration(Registration.Declared registration, Manifest manifest) {

    /** For an app made by the native API. */
    static Declaration impliedBy(AppView app, Rights rights) {
        String homepage = app.domain() == null ? null : "https://" + app.domain();
        Matrix matrix = Matrix.of(rights);
        return new Declaration(
                new Registration.Declared(null, null, homepage, null, null, null, null, null, matrix),
                Manifest.of(app.appId(), app.name(), homepage, matrix));
    }

    Rights rights() {
        List<Matrix> both = List.of(registration.capabilities(), manifest.capabilities());
        return new Rights(
                both.stream().flatMap(matrix -> matrix.scopes().stream()).toList(),
                both.stream().flatMap(matrix -> matrix.capabilities().stream()).toList());
    }
}
