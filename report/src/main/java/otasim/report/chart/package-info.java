/** The charts of reports and console, as HTML and inline SVG of bounded size. Internal. */
@NullMarked
package otasim.report.chart;

import org.jspecify.annotations.NullMarked;
