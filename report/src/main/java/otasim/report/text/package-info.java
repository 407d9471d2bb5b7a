/** Lays a report out for a terminal, and describes files that are inspected. Internal. */
@NullMarked
package otasim.report.text;

import org.jspecify.annotations.NullMarked;
