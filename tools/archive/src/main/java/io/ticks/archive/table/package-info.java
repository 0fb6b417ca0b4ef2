/** Rows and metadata come in, and an ECSV or Parquet file goes out; and the same way back. */
@NullMarked
package io.ticks.archive.table;

import org.jspecify.annotations.NullMarked;
