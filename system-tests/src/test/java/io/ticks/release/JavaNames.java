package io.ticks.release;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.joining;

import java.io.IOException;
import java.lang.reflect.Executable;
import java.lang.reflect.Field;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.lang.reflect.Type;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipFile;
import org.apache.avro.data.RecordBuilder;
import org.apache.avro.specific.SpecificRecord;

/** The classes and Maven coordinates that the user docs and examples show, as one fact a line. */
final class JavaNames {
  /** Every record's class is shown too. Of the others, a user's program needs these. */
  private static final Set<String> SHOWN =
      Set.of(
          "io.ticks.array.ArrayFile",
          "io.ticks.array.InvalidFileException",
          "io.ticks.array.Telescope",
          "io.ticks.array.TelescopeArray",
          "io.ticks.schemas.TicksSerde",
          "io.ticks.schemas.Topics");

  /** These are only named, in a configuration or in passing. */
  private static final Pattern NAMED =
      Pattern.compile(
          ".*\\.(TicksSourceConnector|TicksAvroConverter|TicksMetricsExtension|ObservationReader|EventIds)");

  private static final Pattern RECORD_MEMBER = Pattern.compile("[gs]et[A-Z].*|newBuilder|build");
  private static final Pattern POM =
      Pattern.compile("META-INF/maven/([^/]+)/(ticks-schemas|ticks-protocol)/pom\\.xml");
  private static final String SERVICES = "META-INF/services/";

  private final Set<String> facts = new TreeSet<>();

  private JavaNames() {}

  /** The installation's jars must be on the class path. */
  static Set<String> of(Installation ticks) throws Exception {
    JavaNames names = new JavaNames();
    for (Path jar : ticks.jars()) {
      try (ZipFile zip = new ZipFile(jar.toFile())) {
        names.addJar(zip);
      }
    }
    return names.facts;
  }

  private void addJar(ZipFile zip) throws IOException, ReflectiveOperationException {
    for (ZipEntry entry : Collections.list(zip.entries())) {
      Matcher pom = POM.matcher(entry.getName());
      if (pom.matches()) {
        facts.add("artifact " + pom.group(1) + ":" + pom.group(2));
      } else if (entry.getName().endsWith(".class")) {
        addIfShown(entry.getName().replace(".class", "").replace('/', '.'));
      } else if (entry.getName().startsWith(SERVICES) && !entry.isDirectory()) {
        String service = entry.getName().substring(SERVICES.length());
        new String(zip.getInputStream(entry).readAllBytes(), UTF_8)
            .lines()
            .filter(line -> line.startsWith("io.ticks."))
            .forEach(line -> facts.add(line + " is offered as " + service));
      }
    }
  }

  private void addIfShown(String name) throws ReflectiveOperationException {
    if (NAMED.matcher(name).matches()) {
      facts.add(name);
    } else if (SHOWN.contains(name) || name.matches("io\\.ticks\\.schemas\\.\\w+(\\$Builder)?")) {
      Class<?> type = Class.forName(name, false, getClass().getClassLoader());
      if (SHOWN.contains(name) || isGenerated(type)) {
        addClass(type);
      }
    }
  }

  private static boolean isGenerated(Class<?> type) {
    return SpecificRecord.class.isAssignableFrom(type)
        || RecordBuilder.class.isAssignableFrom(type);
  }

  private static boolean isVisible(Class<?> type) {
    return type == null
        || (Modifier.isPublic(type.getModifiers()) && isVisible(type.getEnclosingClass()));
  }

  private void addClass(Class<?> type) throws ReflectiveOperationException {
    List<String> own = new ArrayList<>();
    own.add(type.isInterface() ? "is an interface" : "is a class");
    if (!Modifier.isFinal(type.getModifiers()) && !type.isSealed() && !type.isEnum()) {
      own.add("can be extended");
    }
    supertypes(type).filter(JavaNames::isVisible).forEach(s -> own.add("is a " + s.getName()));
    // No page shows a constructor with arguments, and a record's changes with each new field.
    Stream.of(type.getConstructors())
        .filter(c -> c.getParameterCount() == 0)
        .forEach(c -> own.add("new()"));
    for (Method method : type.getMethods()) {
      if (isOurs(method.getDeclaringClass())
          && !method.isSynthetic()
          && !isOfObject(method)
          && (!isGenerated(type) || RECORD_MEMBER.matcher(method.getName()).matches())) {
        String line =
            "%s%s%s: %s"
                .formatted(
                    Modifier.isStatic(method.getModifiers()) ? "static " : "",
                    method.getName(),
                    signature(method),
                    name(method.getGenericReturnType()));
        own.add(line);
        if (Modifier.isAbstract(method.getModifiers())) {
          own.add("requires " + line);
        }
      }
    }
    for (Field field : type.getFields()) {
      if (isOurs(field.getDeclaringClass())) {
        own.add(describe(field));
      }
    }
    facts.add(type.getName());
    own.forEach(fact -> facts.add(type.getName() + " " + fact));
  }

  private static Stream<Class<?>> supertypes(Class<?> type) {
    return Stream.concat(Stream.ofNullable(type.getSuperclass()), Stream.of(type.getInterfaces()))
        .filter(parent -> parent != Object.class && parent != Record.class)
        .flatMap(
            parent ->
                Stream.concat(
                    Stream.of(parent), isOurs(parent) ? supertypes(parent) : Stream.of()));
  }

  private static String describe(Field field) throws IllegalAccessException {
    boolean isStatic = Modifier.isStatic(field.getModifiers());
    String line =
        (isStatic ? "static " : "") + field.getName() + ": " + name(field.getGenericType());
    // The compiler copies a constant into the user's program.
    boolean constant =
        isStatic && (field.getType().isPrimitive() || field.getType() == String.class);
    return constant ? line + " = " + field.get(null) : line;
  }

  private static String signature(Executable member) {
    Type[] thrown = member.getGenericExceptionTypes();
    return "("
        + names(member.getGenericParameterTypes())
        + (member.isVarArgs() ? "..." : "")
        + ")"
        + (thrown.length == 0 ? "" : " throws " + names(thrown));
  }

  private static String names(Type[] types) {
    return Stream.of(types).map(JavaNames::name).collect(joining(", "));
  }

  private static String name(Type type) {
    return type.getTypeName().replace("java.lang.", "");
  }

  private static boolean isOurs(Class<?> type) {
    return type.getName().startsWith("io.ticks.");
  }

  private static boolean isOfObject(Method method) {
    return Set.of("equals", "hashCode", "toString").contains(method.getName());
  }
}
