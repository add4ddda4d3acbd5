package io.gatehouse.system.structure;

import static com.tngtech.archunit.base.DescribedPredicate.not;
import static com.tngtech.archunit.core.domain.JavaClass.Predicates.resideInAPackage;
import static com.tngtech.archunit.core.domain.JavaClass.Predicates.resideInAnyPackage;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static com.tngtech.archunit.library.dependencies.SlicesRuleDefinition.slices;

import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import io.gatehouse.testing.LocalStack;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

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
    void aModuleUsesOnlyItselfAndCommonAndItsFeaturesFormNoCycle(String module, String name) {
        JavaClasses classes =
                new ClassFileImporter().importPath(LocalStack.checkout().resolve(module + "/target/classes"));
        String own = "io.gatehouse." + name;

        noClasses()
                .should()
                .dependOnClassesThat(resideInAPackage("io.gatehouse..")
                        .and(not(resideInAnyPackage(own + "..", "io.gatehouse.common.."))))
                .check(classes);
        slices().matching(own + ".(*)..").should().beFreeOfCycles().check(classes);
    }
}
