package io.ticks.gateway;

import io.ticks.errors.InputException;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * Where software listens for CDTS records.
 *
 * @param telescopes whose triggers it gets, ascending; empty for all
 */
public record CdtsDestination(String host, int port, List<Integer> telescopes) {
  private static final Pattern FORM =
      Pattern.compile("(?:(\\d{1,5}(?:,\\d{1,5})*+)=)?(\\[[^]]+]|[^:=\\s]+):(\\d{1,5})");

  public CdtsDestination {
    telescopes = telescopes.stream().distinct().sorted().toList();
    for (int id : telescopes) {
      if (id < 1 || id > 0xFFFF) {
        throw new InputException("there is no telescope " + id + "; ids lie between 1 and 65535.");
      }
    }
  }

  /**
   * Reads each {@code [ID,...=]HOST:PORT}. Those with the same address become one.
   *
   * @param otherwise the telescopes for an address that names none; empty for all
   */
  public static List<CdtsDestination> parse(List<String> texts, List<Integer> otherwise) {
    if (!otherwise.isEmpty() && texts.stream().allMatch(text -> text.contains("="))) {
      throw new InputException("every --to names its own telescopes; leave out --telescopes.");
    }
    Map<String, CdtsDestination> byAddress = new LinkedHashMap<>();
    for (String text : texts) {
      CdtsDestination next = parseOne(text, otherwise);
      byAddress.merge(next.toString(), next, CdtsDestination::and);
    }
    return List.copyOf(byAddress.values());
  }

  private static CdtsDestination parseOne(String text, List<Integer> otherwise) {
    Matcher parts = FORM.matcher(text);
    int port = parts.matches() ? Integer.parseInt(parts.group(3)) : 0;
    if (port < 1 || port > 0xFFFF) {
      throw new InputException(
          "--to: '" + text + "' is not HOST:PORT or ID=HOST:PORT, with a port from 1 to 65535.");
    }
    String ids = parts.group(1);
    return new CdtsDestination(
        parts.group(2),
        port,
        ids == null ? otherwise : Stream.of(ids.split(",")).map(Integer::valueOf).toList());
  }

  private CdtsDestination and(CdtsDestination other) {
    boolean all = telescopes.isEmpty() || other.telescopes.isEmpty();
    return new CdtsDestination(
        host,
        port,
        all ? List.of() : Stream.concat(telescopes.stream(), other.telescopes.stream()).toList());
  }

  boolean takes(int telescopeId) {
    return telescopes.isEmpty() || Collections.binarySearch(telescopes, telescopeId) >= 0;
  }

  @Override
  public String toString() {
    return host + ":" + port;
  }
}
