package jbuild.it;

import static com.tngtech.archunit.base.DescribedPredicate.not;
import static com.tngtech.archunit.core.domain.JavaClass.Predicates.resideInAPackage;
import static com.tngtech.archunit.core.domain.JavaClass.Predicates.resideOutsideOfPackages;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.base.DescribedPredicate;
import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** Holds the code to what docs/architecture.md says of its packages. */
class ArchitectureTest {
  private static final int MOST_CLASSES = 26;

  private static final JavaClasses PRODUCT =
      new ClassFileImporter()
          .withImportOption(new ImportOption.DoNotIncludeTests())
          .importPaths(
              Stream.of("api", "core", "watcher", "site", "remote", "console")
                  .map(module -> Path.of("..", module, "target", "classes"))
                  .toList())
          .that(not(resideInAPackage("jbuild.remote.wire")));

  /** The packages in the first column of the page's table, from the top down. */
  private static List<String> documentedOrder() throws IOException {
    return Pattern.compile("(?m)^\\| `([a-z.]+)` \\| (?:console|watcher|site|remote|core|api) \\|")
        .matcher(Files.readString(Path.of("../docs/architecture.md")))
        .results()
        .map(row -> "jbuild." + row.group(1))
        .toList();
  }

  @Test
  void eachPackageUsesOnlyThoseListedBelowIt() throws IOException {
    List<String> order = documentedOrder();
    assertThat(order)
        .containsExactlyInAnyOrderElementsOf(
            PRODUCT.stream().map(JavaClass::getPackageName).distinct().toList());
    for (int i = 1; i < order.size(); i++) {
      noClasses()
          .that()
          .resideInAPackage(order.get(i))
          .should()
          .dependOnClassesThat()
          .resideInAnyPackage(order.subList(0, i).toArray(String[]::new))
          .check(PRODUCT);
    }
  }

  @Test
  void noPackageIsACatchAll() {
    Map<String, Long> sizes =
        PRODUCT.stream()
            .filter(type -> type.isTopLevelClass() && !type.getSimpleName().equals("package-info"))
            .collect(Collectors.groupingBy(JavaClass::getPackageName, Collectors.counting()));
    assertThat(sizes)
        .allSatisfy((name, size) -> assertThat(size).as(name).isLessThanOrEqualTo(MOST_CLASSES));
  }

  @Test
  void builtInStepsSeeOnlyWhatAnActionSees() {
    noClasses()
        .that()
        .resideInAPackage("jbuild.steps..")
        .should()
        .dependOnClassesThat(
            resideInAPackage("jbuild..")
                .and(
                    resideOutsideOfPackages(
                        "jbuild.steps..",
                        "jbuild.frontmatter",
                        "jbuild.mustache",
                        "jbuild.action",
                        "jbuild.files",
                        "jbuild.text",
                        "jbuild.errors",
                        "jbuild.jvm")))
        .check(PRODUCT);
  }

  @Test
  void theSiteReachesTheBuildOnlyThroughTheApi() {
    noClasses()
        .that()
        .resideInAPackage("jbuild.site..")
        .should()
        .dependOnClassesThat(
            resideInAPackage("jbuild..")
                .and(
                    resideOutsideOfPackages(
                        "jbuild.site..",
                        "jbuild.api",
                        "jbuild.extension",
                        "jbuild.frontmatter",
                        "jbuild.mustache",
                        "jbuild.text",
                        "jbuild.errors",
                        "jbuild.jvm")))
        .check(PRODUCT);
  }

  @Test
  void onlyTheLoaderAndTheWiringKnowOfNinja() {
    noClasses()
        .that()
        .resideOutsideOfPackages("jbuild.ninja..", "jbuild.load", "jbuild.console.ninja")
        .and()
        .doNotHaveSimpleName("SessionWiring")
        .should()
        .dependOnClassesThat()
        .resideInAPackage("jbuild.ninja..")
        .check(PRODUCT);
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
            "jbuild.slots",
            "jbuild.snapshot",
            "jbuild.text",
            "jbuild.errors",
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
        .resideInAnyPackage(
            "jbuild.rulejobs",
            "jbuild.ninja",
            "jbuild.ninja.syntax",
            "jbuild.ninja.tools",
            "jbuild.run",
            "jbuild.cleanup",
            "jbuild.history",
            "jbuild.track",
            "jbuild.keys",
            "jbuild.plan",
            "jbuild.ownership",
            "jbuild.services",
            "jbuild.sharing",
            "jbuild.query",
            "jbuild.model")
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
            "jbuild.console..", "jbuild.dashboard", "jbuild.print", "jbuild.report")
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
