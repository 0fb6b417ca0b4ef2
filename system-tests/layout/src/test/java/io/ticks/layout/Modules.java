package io.ticks.layout;

import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;

/** The modules that have main code, in the order of the root pom, and their compiled classes. */
final class Modules {
  static final Path ROOT =
      Path.of(System.getProperty("ticks.root", "../..")).toAbsolutePath().normalize();

  private final List<String> names;
  private final JavaClasses classes;
  private final Map<JavaClass, String> moduleOfClass = new HashMap<>();
  private final Map<String, String> rootPackages = new HashMap<>();

  Modules() throws IOException {
    names =
        listed().stream()
            .filter(name -> Files.isDirectory(ROOT.resolve(name).resolve("src/main/java")))
            .toList();
    classes = new ClassFileImporter().importPaths(names.stream().map(Modules::output).toList());
    for (JavaClass type : classes) {
      Path file = Path.of(type.getSource().orElseThrow().getUri());
      String module =
          names.stream().filter(name -> file.startsWith(output(name))).findAny().orElseThrow();
      moduleOfClass.put(type, module);
      rootPackages.merge(module, type.getPackageName(), (a, b) -> a.length() <= b.length() ? a : b);
    }
    assertThat(rootPackages)
        .as("the compiled modules; give -am, and make cli depend on a new one")
        .containsOnlyKeys(names);
  }

  /** Every module of the root pom, those with only tests too. */
  static List<String> listed() throws IOException {
    return Pattern.compile("<module>(.+)</module>")
        .matcher(Files.readString(ROOT.resolve("pom.xml")))
        .results()
        .map(match -> match.group(1))
        .toList();
  }

  private static Path output(String module) {
    return ROOT.resolve(module).resolve("target/classes");
  }

  JavaClasses classes() {
    return classes;
  }

  /** The folder of a class's module, or null for a library's class. */
  String of(JavaClass type) {
    return moduleOfClass.get(type.getBaseComponentType());
  }

  int position(String module) {
    return names.indexOf(module);
  }

  String rootPackage(String module) {
    return rootPackages.get(module);
  }
}
