/** Lays a report out as a page. Internal. */
@NullMarked
package otasim.report.html;

import org.jspecify.annotations.NullMarked;
