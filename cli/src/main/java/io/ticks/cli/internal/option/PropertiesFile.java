package io.ticks.cli.internal.option;

import io.ticks.errors.ErrorText;
import io.ticks.errors.InputException;
import java.io.IOException;
import java.io.InputStream;
import java.io.StringReader;
import java.nio.ByteBuffer;
import java.nio.charset.CharacterCodingException;
import java.nio.charset.StandardCharsets;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Properties;
import java.util.TreeMap;

/** Reads a properties file as editors save it: UTF-8, UTF-16 or Latin-1, with or without a BOM. */
public final class PropertiesFile {
  private static final int MAX_BYTES = 1 << 20;

  private PropertiesFile() {}

  /** The settings. Of two with one key, the later holds. */
  public static Map<String, String> read(Path file) {
    Map<String, String> values = new TreeMap<>();
    entries(file).forEach(entry -> values.put(entry.getKey(), entry.getValue()));
    return values;
  }

  /** Every setting in the file's order, repeated keys included. */
  public static List<Map.Entry<String, String>> entries(Path file) {
    List<Map.Entry<String, String>> entries = new ArrayList<>();
    Properties properties =
        new Properties() {
          @Override
          public synchronized Object put(Object key, Object value) {
            return entries.add(Map.entry(key.toString(), value.toString().strip()));
          }
        };
    try (InputStream in = Files.newInputStream(file)) {
      byte[] bytes = in.readNBytes(MAX_BYTES + 1);
      if (bytes.length > MAX_BYTES) {
        throw new InputException(file + " is over 1 MiB, so it is not a properties file.");
      }
      properties.load(new StringReader(decode(bytes).replace("\uFEFF", "")));
    } catch (FileSystemException e) {
      throw new InputException(ErrorText.describe(e), e);
    } catch (IOException | IllegalArgumentException e) {
      throw new InputException(file + " is not a properties file: " + e.getMessage(), e);
    }
    return entries;
  }

  private static String decode(byte[] bytes) {
    int mark = bytes.length < 2 ? 0 : ByteBuffer.wrap(bytes).getChar();
    if (mark == 0xFEFF || mark == 0xFFFE) {
      return new String(bytes, StandardCharsets.UTF_16);
    }
    try {
      return StandardCharsets.UTF_8.newDecoder().decode(ByteBuffer.wrap(bytes)).toString();
    } catch (CharacterCodingException e) {
      return new String(bytes, StandardCharsets.ISO_8859_1);
    }
  }
}
