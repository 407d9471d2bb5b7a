/** Results as one self-contained HTML page (docs/reports.md). Internal. */
@NullMarked
package otasim.report.html;

import org.jspecify.annotations.NullMarked;
