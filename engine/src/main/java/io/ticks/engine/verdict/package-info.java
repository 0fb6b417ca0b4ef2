/**
 * Searched slices come in as drafts; each camera's verdict goes out once there is proof, or none
 * can come.
 */
@NullMarked
package io.ticks.engine.verdict;

import org.jspecify.annotations.NullMarked;
