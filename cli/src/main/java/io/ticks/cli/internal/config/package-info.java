/** What saves typing: the site file, and completion in a shell. */
@NullMarked
package io.ticks.cli.internal.config;

import org.jspecify.annotations.NullMarked;
