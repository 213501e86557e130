package jbuild.it;

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static com.tngtech.archunit.library.dependencies.SlicesRuleDefinition.slices;

import com.tngtech.archunit.base.DescribedPredicate;
import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import org.junit.jupiter.api.Test;

class ArchitectureTest {
  private static final JavaClasses PRODUCT =
      new ClassFileImporter()
          .withImportOption(new ImportOption.DoNotIncludeTests())
          .importPackages("jbuild");

  @Test
  void packagesFormNoCycle() {
    slices().matching("jbuild.(*)..").should().beFreeOfCycles().check(PRODUCT);
  }

  @Test
  void theGraphKnowsNothingOfFilesOrProcesses() {
    noClasses()
        .that()
        .resideInAPackage("jbuild.graph")
        .should()
        .dependOnClassesThat()
        .resideOutsideOfPackages(
            "jbuild.graph",
            "jbuild.text",
            "jbuild.jvm",
            "java.lang..",
            "java.util..",
            "org.jspecify..",
            "")
        .check(PRODUCT);
  }

  @Test
  void onlyTheGuardRemovesOrOverwritesAJobsFiles() {
    noClasses()
        .that()
        .resideInAnyPackage("jbuild.jobs", "jbuild.rules", "jbuild.ninja")
        .should()
        .callMethodWhere(
            DescribedPredicate.describe(
                "removes, moves or replaces a file",
                call ->
                    call.getTarget()
                        .getFullName()
                        .matches(
                            "(java.nio.file.Files.(delete|move)|java.io.File.(delete|renameTo)|jbuild.files.AtomicFile.replace).*")))
        .check(PRODUCT);
  }

  @Test
  void theApiDependsOnNothing() {
    noClasses()
        .that()
        .resideInAPackage("jbuild.api")
        .should()
        .dependOnClassesThat()
        .resideOutsideOfPackages("jbuild.api", "java..", "org.jspecify..", "")
        .check(PRODUCT);
  }

  @Test
  void onlyTheConsoleKnowsOfTheWatcherOrOfATerminal() {
    noClasses()
        .that()
        .resideOutsideOfPackages("jbuild.console", "jbuild.dashboard", "jbuild.watcher")
        .should()
        .dependOnClassesThat()
        .resideInAnyPackage("jbuild.watcher", "io.methvin..")
        .check(PRODUCT);
    noClasses()
        .that()
        .resideOutsideOfPackages(
            "jbuild.console", "jbuild.dashboard", "jbuild.print", "jbuild.report")
        .should()
        .dependOnClassesThat()
        .resideInAnyPackage(
            "jbuild.console",
            "jbuild.dashboard",
            "jbuild.print",
            "jbuild.report",
            "picocli..",
            "org.jline..")
        .check(PRODUCT);
  }
}
