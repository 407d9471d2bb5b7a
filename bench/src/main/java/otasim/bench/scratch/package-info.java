/** Temporary folders for the benchmarks. */
@NullMarked
package otasim.bench.scratch;

import org.jspecify.annotations.NullMarked;
