/**
 * Holds today's code to what each release promised: that a program which follows its user docs
 * keeps working, or has an upgrade step, and that what it stored still opens.
 *
 * <p>{@code system-tests/releases/pin} runs {@link io.ticks.release.Pin} on a release's jars, which
 * writes a folder for that release. The {@code *IT} classes do the same things with today's jars,
 * and compare. So the classes that {@code Pin} needs use only a distribution's commands, supported
 * classes and libraries, and no test library or harness.
 */
package io.ticks.release;
