/** Results for other programs: CSV and JUnit XML. Internal. */
@NullMarked
package otasim.report.export;

import org.jspecify.annotations.NullMarked;
