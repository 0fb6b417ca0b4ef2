package io.ticks.archive.table;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.apache.parquet.ParquetReadOptions;
import org.apache.parquet.column.ColumnReader;
import org.apache.parquet.column.impl.ColumnReadStoreImpl;
import org.apache.parquet.column.page.PageReadStore;
import org.apache.parquet.conf.PlainParquetConfiguration;
import org.apache.parquet.example.DummyRecordConverter;
import org.apache.parquet.hadoop.ParquetFileReader;
import org.apache.parquet.io.LocalInputFile;
import org.apache.parquet.io.api.Binary;
import org.apache.parquet.schema.MessageType;
import org.apache.parquet.schema.PrimitiveType.PrimitiveTypeName;

/** Reads a Parquet file, one row group at a time. */
final class ParquetTableReader implements TableReader {
  private final ParquetFileReader file;
  private MessageType schema;
  private ColumnReader[] readers = new ColumnReader[0];
  private PrimitiveTypeName[] types = new PrimitiveTypeName[0];
  private long leftInGroup;
  private final long recordCount;
  private long rows;
  private Binary lastBytes = Binary.EMPTY;
  private String lastWord = "";

  static ParquetTableReader open(Path path) throws IOException {
    ParquetReadOptions options =
        ParquetReadOptions.builder(new PlainParquetConfiguration())
            .usePageChecksumVerification(true)
            .build();
    try {
      return new ParquetTableReader(ParquetFileReader.open(new LocalInputFile(path), options));
    } catch (RuntimeException e) {
      throw new IOException("it is cut off, or is no Parquet file", e);
    }
  }

  private ParquetTableReader(ParquetFileReader file) {
    this.file = file;
    recordCount = file.getRecordCount();
    schema = file.getFileMetaData().getSchema();
  }

  @Override
  public Map<String, Object> metadata() {
    ObjectMapper json = new ObjectMapper();
    Map<String, Object> metadata = new TreeMap<>();
    for (Map.Entry<String, String> entry :
        file.getFileMetaData().getKeyValueMetaData().entrySet()) {
      try {
        metadata.put(entry.getKey(), json.readValue(entry.getValue(), Object.class));
      } catch (JsonProcessingException anotherProgramsKey) {
        metadata.put(entry.getKey(), entry.getValue());
      }
    }
    return metadata;
  }

  @Override
  public boolean has(String column) {
    return file.getFileMetaData().getSchema().containsField(column);
  }

  @Override
  public void choose(List<String> columns) {
    schema = new MessageType("table", columns.stream().map(name -> schema.getType(name)).toList());
    types =
        schema.getColumns().stream()
            .map(column -> column.getPrimitiveType().getPrimitiveTypeName())
            .toArray(PrimitiveTypeName[]::new);
    file.setRequestedSchema(schema);
  }

  @Override
  public boolean next() throws IOException {
    if (leftInGroup > 0) {
      for (ColumnReader reader : readers) {
        reader.skip();
        reader.consume();
      }
    } else {
      PageReadStore group = file.readNextRowGroup();
      if (group == null) {
        return false;
      }
      ColumnReadStoreImpl store =
          new ColumnReadStoreImpl(
              group,
              new DummyRecordConverter(schema).getRootConverter(),
              schema,
              file.getFileMetaData().getCreatedBy());
      readers =
          schema.getColumns().stream().map(store::getColumnReader).toArray(ColumnReader[]::new);
      leftInGroup = group.getRowCount();
    }
    leftInGroup--;
    rows++;
    return true;
  }

  /** Other programs write every column as one that may be empty. */
  private ColumnReader cell(int column) {
    ColumnReader reader = readers[column];
    if (reader.getCurrentDefinitionLevel() < reader.getDescriptor().getMaxDefinitionLevel()) {
      throw new IllegalArgumentException(schema.getFieldName(column) + " is empty");
    }
    return reader;
  }

  @Override
  public long number(int column) {
    return switch (types[column]) {
      case BOOLEAN -> cell(column).getBoolean() ? 1 : 0;
      case INT32 -> Integer.toUnsignedLong(cell(column).getInteger());
      case INT64 -> cell(column).getLong();
      default ->
          throw new IllegalArgumentException(schema.getFieldName(column) + " is no whole number");
    };
  }

  @Override
  public String word(int column) {
    Binary bytes = cell(column).getBinary();
    if (!bytes.equals(lastBytes)) {
      lastBytes = bytes.copy();
      lastWord = bytes.toStringUsingUTF8();
    }
    return lastWord;
  }

  @Override
  public double fractionRead() {
    return (double) rows / Math.max(1, recordCount);
  }

  @Override
  public void close() throws IOException {
    file.close();
  }
}
