/**
 * What releases before 0.3.0 stored in a cluster comes in. The log goes out, with an app that goes
 * on after their last results.
 */
@NullMarked
package io.ticks.conversion;

import org.jspecify.annotations.NullMarked;
