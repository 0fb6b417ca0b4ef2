package io.ticks.layout;

import static com.tngtech.archunit.base.DescribedPredicate.describe;
import static com.tngtech.archunit.core.domain.JavaClass.Predicates.belongToAnyOf;
import static com.tngtech.archunit.core.domain.JavaClass.Predicates.resideInAnyPackage;
import static com.tngtech.archunit.lang.conditions.ArchConditions.onlyHaveDependenciesWhere;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.classes;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static com.tngtech.archunit.library.dependencies.SlicesRuleDefinition.slices;
import static java.util.stream.Collectors.groupingBy;
import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.base.DescribedPredicate;
import com.tngtech.archunit.core.domain.Dependency;
import com.tngtech.archunit.core.domain.JavaClass;
import io.ticks.schemas.TicksSerde;
import java.io.IOException;
import java.nio.file.Files;
import java.time.Clock;
import java.time.InstantSource;
import java.util.Calendar;
import java.util.Date;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;

/** The rules under "Modules" in docs/architecture.md. They apply to main code, not to tests. */
class LayoutTest {
  /** Users call their root packages, so what only other modules need is in internal ones. */
  private static final Set<String> SHARING_INTERNALS = Set.of("protocol", "schemas");

  private static Modules modules;

  @BeforeAll
  static void importClasses() throws IOException {
    modules = new Modules();
  }

  @Test
  void aModuleUsesOnlyThoseAboveIt() {
    requireBetweenModules(
        "the target's module is listed earlier in pom.xml",
        use ->
            modules.position(modules.of(use.getTargetClass()))
                < modules.position(modules.of(use.getOriginClass())));
  }

  @Test
  void noModuleReachesPastAnothersEntry() {
    requireBetweenModules(
        "the target is in its module's root package or in .model",
        use -> isInEntry(use.getTargetClass()) || isTheReceiveBenchmark(use));
  }

  private static boolean isInEntry(JavaClass type) {
    String module = modules.of(type);
    String root = modules.rootPackage(module);
    String used = type.getBaseComponentType().getPackageName();
    return used.equals(root)
        || used.equals(root + ".model")
        || (SHARING_INTERNALS.contains(module) && used.startsWith(root + ".internal"));
  }

  /** It times the connector's sockets with no Connect around them, which no entry offers. */
  private static boolean isTheReceiveBenchmark(Dependency use) {
    return use.getOriginClass().getName().equals("io.ticks.benchmarks.internal.ReceivePath")
        && use.getTargetClass().getPackageName().equals("io.ticks.connector.internal.udp");
  }

  @Test
  void packagesHaveNoCycles() {
    slices().matching("io.ticks.(**)").should().beFreeOfCycles().check(modules.classes());
  }

  @Test
  void intakeAndEngineKnowNoKafka() {
    noClasses()
        .that(areIn("intake", "engine"))
        .should()
        .dependOnClassesThat(
            resideInAnyPackage(
                    "org.apache.kafka..", "kafka..", "io.ticks.schemas.internal.registry")
                .or(belongToAnyOf(TicksSerde.class)))
        .check(modules.classes());
  }

  @Test
  void intakeHasNoSocket() {
    noClasses()
        .that(areIn("intake"))
        .should()
        .dependOnClassesThat()
        .resideInAnyPackage("java.net..", "javax.net..", "java.nio.channels..")
        .check(modules.classes());
  }

  @Test
  void intakeHasNoClock() {
    noClasses()
        .that(areIn("intake"))
        .should()
        .dependOnClassesThat()
        .belongToAnyOf(Clock.class, InstantSource.class, Date.class, Calendar.class)
        .orShould()
        .accessTargetWhere(
            describe(
                "it reads the time or waits",
                access ->
                    access
                        .getTarget()
                        .getFullName()
                        .matches(
                            "java\\..*\\.(now|nanoTime|currentTimeMillis|sleep|parkNanos)\\(.*")))
        .check(modules.classes());
  }

  @Test
  void onlyCommandsParseOptions() {
    noClasses()
        .that(DescribedPredicate.not(areIn("cli", "benchmarks")))
        .should()
        .dependOnClassesThat()
        .resideInAPackage("picocli..")
        .check(modules.classes());
  }

  @Test
  void noTwoClassesShareAName() {
    Map<String, List<JavaClass>> byName =
        modules.classes().stream()
            .filter(type -> type.isTopLevelClass() && !type.getSimpleName().equals("package-info"))
            .collect(groupingBy(JavaClass::getSimpleName));
    assertThat(byName.values().stream().filter(namesakes -> namesakes.size() > 1)).isEmpty();
  }

  /** {@code mvn install} fails in a module that should have made a jar, and has not. */
  @Test
  void aModuleThatMakesNoJarIsNotInstalled() throws IOException {
    for (String module : Modules.listed()) {
      String pom = Files.readString(Modules.ROOT.resolve(module).resolve("pom.xml"));
      assertThat(pom.contains("<skipIfEmpty>true") && !pom.contains("<maven.install.skip>true"))
          .as("%s needs maven.install.skip", module)
          .isFalse();
    }
  }

  private static DescribedPredicate<JavaClass> areIn(String... names) {
    return describe(
        "are in " + String.join(" or ", names), type -> List.of(names).contains(modules.of(type)));
  }

  private static void requireBetweenModules(String description, Predicate<Dependency> allowed) {
    DescribedPredicate<Dependency> rule =
        describe(
            description,
            use -> {
              String target = modules.of(use.getTargetClass());
              return target == null
                  || target.equals(modules.of(use.getOriginClass()))
                  || allowed.test(use);
            });
    classes().should(onlyHaveDependenciesWhere(rule)).check(modules.classes());
  }
}
