/** Figures and tables as people read them, the same in every locale. Internal. */
@NullMarked
package otasim.report.text;

import org.jspecify.annotations.NullMarked;
