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

/** The supported Java API and the Maven coordinates, as one fact a line. */
final class JavaNames {
  private static final Pattern SUPPORTED =
      Pattern.compile(
          "(io/ticks/(?:(?:protocol|array|schemas|connector)/[\\w$]+|cli/Ticks))\\.class");
  private static final Pattern POM = Pattern.compile("META-INF/maven/([^/]+)/([^/]+)/pom\\.xml");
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
    // A public member that needs an internal type is of no use to a user's program.
    names.facts.removeIf(fact -> fact.contains(".internal."));
    return names.facts;
  }

  private void addJar(ZipFile zip) throws IOException, ReflectiveOperationException {
    String artifact =
        zip.stream()
            .map(entry -> POM.matcher(entry.getName()))
            .filter(Matcher::matches)
            .map(pom -> "artifact " + pom.group(1) + ":" + pom.group(2))
            .findFirst()
            .orElseThrow();
    facts.add(artifact);
    for (ZipEntry entry : Collections.list(zip.entries())) {
      Matcher supported = SUPPORTED.matcher(entry.getName());
      if (supported.matches()) {
        Class<?> type =
            Class.forName(supported.group(1).replace('/', '.'), false, getClass().getClassLoader());
        if (isVisible(type)) {
          facts.add(artifact + " has " + type.getName());
          addClass(type);
        }
      } else if (entry.getName().startsWith(SERVICES) && !entry.isDirectory()) {
        String service = entry.getName().substring(SERVICES.length());
        new String(zip.getInputStream(entry).readAllBytes(), UTF_8)
            .lines()
            .filter(line -> line.startsWith("io.ticks."))
            .forEach(line -> facts.add(artifact + " offers " + line + " as " + service));
      }
    }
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
    Stream.of(type.getConstructors()).forEach(c -> own.add("new" + signature(c)));
    for (Method method : type.getMethods()) {
      if (isOurs(method.getDeclaringClass()) && !method.isSynthetic() && !isOfObject(method)) {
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
