package io.gatehouse.system.structure;

import static com.tngtech.archunit.base.DescribedPredicate.not;
import static com.tngtech.archunit.core.domain.JavaClass.Predicates.resideInAPackage;
import static com.tngtech.archunit.core.domain.JavaClass.Predicates.resideInAnyPackage;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.classes;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static com.tngtech.archunit.library.dependencies.SlicesRuleDefinition.slices;
import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import io.gatehouse.testing.LocalStack;
import java.nio.file.Path;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

@Tag("unit")
class StructureTest {

    @ParameterizedTest
    @CsvSource({
        "common, common",
        "auth-gateway, gateway",
        "registry-service, registry",
        "social-service, social",
        "token-service, token",
        "webhook-service, webhook"
    })
    void aModuleUsesOnlyItselfAndCommonAndItsPackagesAreDescribedAndFormNoCycle(String module, String name) {
        JavaClasses classes =
                new ClassFileImporter().importPath(LocalStack.checkout().resolve(module + "/target/classes"));
        String own = "io.gatehouse." + name;

        noClasses()
                .should()
                .dependOnClassesThat(resideInAPackage("io.gatehouse..")
                        .and(not(resideInAnyPackage(own + "..", "io.gatehouse.common.."))))
                .check(classes);
        slices().matching(own + ".(**)").should().beFreeOfCycles().check(classes);
        for (JavaClass type : classes) {
            Path folder = LocalStack.checkout()
                    .resolve(module + "/src/main/java/" + type.getPackageName().replace('.', '/'));
            assertThat(folder.resolve("package-info.java"))
                    .as("a sentence on what the package is for")
                    .exists();
        }
    }

    /** A Hibernate session that is cancelled halfway is left broken, and a change would be left without its fence. */
    @ParameterizedTest
    @ValueSource(strings = {"auth-gateway", "registry-service", "token-service", "webhook-service"})
    void aRequestIsSeenToItsEndEvenIfItsCallerLeaves(String module) {
        classes()
                .that()
                .areAnnotatedWith("jakarta.ws.rs.Path")
                .should()
                .beAnnotatedWith("org.jboss.resteasy.reactive.server.Cancellable")
                .check(new ClassFileImporter().importPath(LocalStack.checkout().resolve(module + "/target/classes")));
    }
}
